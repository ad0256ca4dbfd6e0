"""Many engines at once: the workbook's station sheet, the fleet, and their report."""
