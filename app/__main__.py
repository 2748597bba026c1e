from perenne.cli.main import run

run()
