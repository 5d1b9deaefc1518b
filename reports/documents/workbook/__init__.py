"""A result as an Excel workbook, whose cash flows, loans and returns follow a few inputs."""
