"""The commands of `vlsupport`. Each loads the heavy libraries only once it runs, so that `--help` is quick."""
