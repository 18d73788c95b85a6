"""The annual report, observers' news and curators' digests, by email."""
