"""The most that a file may hold. ``docs/model.md`` states the same figures."""

MAX_FILE_BYTES = 256 * 2**20
MAX_UNPACKED_BYTES = 256 * 2**20
MAX_CELLS = 20_000_000
MAX_SHEET_ROWS = 1_048_576
MAX_CELL_CHARACTERS = 32_767
ROWS_ABOVE_HEADER = 50
