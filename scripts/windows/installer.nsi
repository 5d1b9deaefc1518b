; Installs for one user, with no administrator. It removes only the files that it wrote itself.
Target amd64-unicode
RequestExecutionLevel user
SetCompressor /SOLID lzma
SetCompressorDictSize 64
ManifestDPIAware true

!include LogicLib.nsh
!include MUI2.nsh
!include WinMessages.nsh
!include WinVer.nsh

Name "Coolsite ${VERSION}"
OutFile "${INSTALLER}"
InstallDir "$LOCALAPPDATA\Programs\Coolsite"
!define LISTED "Software\Microsoft\Windows\CurrentVersion\Uninstall\Coolsite"
!define MUI_ICON "${PROGRAM}/coolsite.ico"
!define MUI_UNICON "${PROGRAM}/coolsite.ico"
!define MUI_FINISHPAGE_RUN
!define MUI_FINISHPAGE_RUN_FUNCTION OpenApp

!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE French

LangString TooOld ${LANG_ENGLISH} "Coolsite needs 64-bit Windows 10 or later, or Windows 11 on an ARM processor."
LangString TooOld ${LANG_FRENCH} "Coolsite demande Windows 10 en 64 bits ou plus récent, ou Windows 11 sur un processeur ARM."
LangString Running ${LANG_ENGLISH} "Coolsite is running. Close its window, and try again."
LangString Running ${LANG_FRENCH} "Coolsite est ouvert. Fermez sa fenêtre, puis réessayez."

; Windows does not delete a program that is running.
!macro RemovePython
  ${If} ${FileExists} "$INSTDIR\python\user_path.py"
    Delete "$INSTDIR\python\python.exe"
    ${If} ${FileExists} "$INSTDIR\python\python.exe"
      MessageBox MB_ICONSTOP $(Running) /SD IDOK
      Abort
    ${EndIf}
    RMDir /r "$INSTDIR\python"
  ${EndIf}
!macroend

!macro ChangePath action
  nsExec::Exec '"$INSTDIR\python\python.exe" -s "$INSTDIR\python\user_path.py" ${action} "$INSTDIR\bin"'
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=3000
!macroend

Function .onInit
  ${IfNot} ${AtLeastWin10}
    MessageBox MB_ICONSTOP $(TooOld) /SD IDOK
    Abort
  ${EndIf}
FunctionEnd

Function OpenApp
  ExecShell "" "$SMPROGRAMS\Coolsite.lnk"
FunctionEnd

Section
  !insertmacro RemovePython
  SetOutPath "$INSTDIR"
  SetDetailsPrint textonly
  File /r "${PROGRAM}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  !insertmacro ChangePath add

  ; The window stays open after an error, so that it can be read.
  SetOutPath "$PROFILE"
  CreateShortcut "$SMPROGRAMS\Coolsite.lnk" "$SYSDIR\cmd.exe" \
    '/d /c ""$INSTDIR\bin\coolsite.exe" app || pause"' "$INSTDIR\coolsite.ico"

  WriteRegStr HKCU "${LISTED}" DisplayName Coolsite
  WriteRegStr HKCU "${LISTED}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${LISTED}" DisplayIcon "$INSTDIR\coolsite.ico"
  WriteRegStr HKCU "${LISTED}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegDWORD HKCU "${LISTED}" NoModify 1
  WriteRegDWORD HKCU "${LISTED}" NoRepair 1
SectionEnd

Section Uninstall
  !insertmacro ChangePath remove
  !insertmacro RemovePython
  Delete "$INSTDIR\bin\coolsite.exe"
  Delete "$INSTDIR\coolsite.ico"
  Delete "$INSTDIR\LICENCES.txt"
  Delete "$INSTDIR\uninstall.exe"
  Delete "$SMPROGRAMS\Coolsite.lnk"
  RMDir "$INSTDIR\bin"
  RMDir "$INSTDIR"
  DeleteRegKey HKCU "${LISTED}"
SectionEnd
