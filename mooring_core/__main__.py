from mooring_core.cli.main import main

main()
