"""Records written in the layouts of other systems."""
