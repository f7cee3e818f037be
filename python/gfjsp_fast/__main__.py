"""``python -m gfjsp_fast`` is the ``gfjsp`` command."""

from gfjsp_fast._cli import main

if __name__ == "__main__":
    main()
