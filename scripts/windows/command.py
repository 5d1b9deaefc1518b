"""What `coolsite.exe` runs."""

import os

if __name__ == "__main__":
    # QGIS and PostGIS point these at their own versions, which ours cannot read.
    for name in ("PROJ_LIB", "PROJ_DATA", "GDAL_DATA", "GDAL_DRIVER_PATH"):
        os.environ.pop(name, None)
    os.environ["PYTHONNOUSERSITE"] = "1"

    from coolsite.cli.main import main

    main()
