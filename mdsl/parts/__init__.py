"""The part as a script describes it, and building the mechanical part from that."""
