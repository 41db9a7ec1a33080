"""What a build says of itself: `report.json`, the page and the terminal's summary."""
