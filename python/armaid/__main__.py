from armaid._cli.main import main

raise SystemExit(main())
