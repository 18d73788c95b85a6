"""The checks on a sighting. They read the register and write nothing."""
