"""Adds a folder to the user's PATH, or removes it. NSIS itself would cut a long PATH short.

python user_path.py add|remove FOLDER
"""

import sys

if sys.platform == "win32":
    import winreg

    action, folder = sys.argv[1:]
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        try:
            before = winreg.QueryValueEx(key, "Path")[0]
        except FileNotFoundError:
            before = ""
        folders = [each for each in before.split(";") if each and each.lower() != folder.lower()]
        if action == "add":
            folders.append(folder)
        winreg.SetValueEx(key, "Path", 0, winreg.REG_EXPAND_SZ, ";".join(folders))
