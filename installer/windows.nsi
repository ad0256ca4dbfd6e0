; The per-user Windows installer. `python -m installer.freeze setup` compiles it and defines
; VERSION, SOURCE (the frozen folder), REMOVALS (the list of its files) and OUTPUT.

Unicode true
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor lzma
Name "StationLab"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\StationLab"

!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\StationLab"
!define CLASS "StationLab.Study"
InstallDirRegKey HKCU "${LISTING}" "InstallLocation"

!include "MUI2.nsh"
!include "LogicLib.nsh"
!define MUI_ICON "..\resources\icons\stationlab.ico"
!define MUI_UNICON "..\resources\icons\stationlab.ico"
!define MUI_FINISHPAGE_RUN "$INSTDIR\StationLab.exe"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE "Spanish"
!insertmacro MUI_LANGUAGE "English"
LangString StudyType ${LANG_SPANISH} "Estudio de StationLab"
LangString StudyType ${LANG_ENGLISH} "StationLab study"
LangString CloseFirst ${LANG_SPANISH} "Cierre StationLab y vuelva a intentarlo."
LangString CloseFirst ${LANG_ENGLISH} "Close StationLab and try again."

; A running program cannot be deleted, and removing the files around it would break it.
!macro StopIfRunning
  Delete "$INSTDIR\StationLab.exe"
  ${If} ${FileExists} "$INSTDIR\StationLab.exe"
    MessageBox MB_OK|MB_ICONSTOP "$(CloseFirst)" /SD IDOK
    Abort
  ${EndIf}
!macroend

!macro RefreshAssociations
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
  !insertmacro StopIfRunning
  ; Libraries left by an earlier version could be loaded in place of the new ones.
  ${If} ${FileExists} "$INSTDIR\Uninstall StationLab.exe"
    ExecWait '"$INSTDIR\Uninstall StationLab.exe" /S _?=$INSTDIR'
  ${EndIf}
  SetOutPath "$INSTDIR"
  File /r "${SOURCE}\*"
  WriteUninstaller "$INSTDIR\Uninstall StationLab.exe"
  CreateShortcut "$SMPROGRAMS\StationLab.lnk" "$INSTDIR\StationLab.exe"
  CreateShortcut "$DESKTOP\StationLab.lnk" "$INSTDIR\StationLab.exe"

  WriteRegStr HKCU "Software\Classes\.stationlab" "" "${CLASS}"
  WriteRegStr HKCU "Software\Classes\${CLASS}" "" "$(StudyType)"
  WriteRegStr HKCU "Software\Classes\${CLASS}\DefaultIcon" "" "$INSTDIR\StationLab.exe,0"
  WriteRegStr HKCU "Software\Classes\${CLASS}\shell\open\command" "" '"$INSTDIR\StationLab.exe" "%1"'
  !insertmacro RefreshAssociations

  WriteRegStr HKCU "${LISTING}" "DisplayName" "StationLab"
  WriteRegStr HKCU "${LISTING}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${LISTING}" "DisplayIcon" "$INSTDIR\StationLab.exe"
  WriteRegStr HKCU "${LISTING}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${LISTING}" "UninstallString" '"$INSTDIR\Uninstall StationLab.exe"'
  WriteRegDWORD HKCU "${LISTING}" "NoModify" 1
  WriteRegDWORD HKCU "${LISTING}" "NoRepair" 1
SectionEnd

; Studies, settings and training progress are the user's, and stay.
Section "Uninstall"
  !insertmacro StopIfRunning
  !include /CHARSET=UTF8 "${REMOVALS}"
  Delete "$INSTDIR\Uninstall StationLab.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\StationLab.lnk"
  Delete "$DESKTOP\StationLab.lnk"
  DeleteRegKey HKCU "Software\Classes\.stationlab"
  DeleteRegKey HKCU "Software\Classes\${CLASS}"
  DeleteRegKey HKCU "${LISTING}"
  !insertmacro RefreshAssociations
SectionEnd
