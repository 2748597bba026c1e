from perenne.cli.main import main

raise SystemExit(main())
