"""Every write to the register. Each runs in one transaction and leaves all statuses up to date."""
