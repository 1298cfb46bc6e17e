"""Numbers, units and sentences, as a person would write them."""
