"""The lessons as pages that need no server, for ``fkde lessons``."""
