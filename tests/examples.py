"""The worked examples under a folder."""

from perenne.core.rules.folder import example_files
from perenne.workbench.examples import read_example_file


def read_examples(folder):
    return [case for path in example_files(folder) for case in read_example_file(path)]
