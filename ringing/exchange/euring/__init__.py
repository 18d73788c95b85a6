"""The EURING exchange codes 2000, 2000+ and 2020."""
