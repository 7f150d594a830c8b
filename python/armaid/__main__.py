from armaid_cli.main import main

raise SystemExit(main())
