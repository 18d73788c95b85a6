"""What all of Resight's PDFs share."""
