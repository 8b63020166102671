import sys


def main() -> None:
    try:
        from mxcore.cli import main as command
    except KeyboardInterrupt:  # before the command could watch for it
        print("Interrupted.", file=sys.stderr)
        sys.exit(130)
    command.main()


if __name__ == "__main__":
    main()
