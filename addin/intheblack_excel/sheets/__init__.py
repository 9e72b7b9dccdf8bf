"""Sheets and charts, described once for saved reports and for the ribbon."""
