"""Route sheets, the route map and the plan workbook."""
