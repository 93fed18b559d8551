"""Tables that scripts/fit writes."""
