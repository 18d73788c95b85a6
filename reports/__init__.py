"""Annual reports: histories from the register, analysis, the PDF, its schedule and its delivery."""
