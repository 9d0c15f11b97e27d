; The per-user setup program. bundle/windows.py defines BUNDLE, RUNTIME, VERSION, KILOBYTES, COMPRESS and PRODUCT.

; Debian's NSIS can make a 64-bit program, which a 64-bit Wine can try. NSIS for Windows makes 32-bit ones only.
!if /FileExists "${NSISDIR}/Stubs/lzma-amd64-unicode"
    Target amd64-unicode
!else
    Target x86-unicode
!endif
SetCompressor lzma
SetCompress ${COMPRESS}
ManifestDPIAware true
RequestExecutionLevel user
AllowSkipFiles off

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh
!include Win\COM.nsh
!include Win\Propkey.nsh

!define APP_ID "FreshRoute.Planner" ; as in ui/windows_desktop.py; it ties the window to the Start menu entry
!define FILE_TYPE "FreshRoute.Project"
!define CLASSES "Software\Classes"
!define APP_PATH "Software\Microsoft\Windows\CurrentVersion\App Paths\freshroute.exe"
!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\FreshRoute"
!define HOME "$INSTDIR\${RUNTIME}"
!define PREVIOUS "$INSTDIR\${RUNTIME}.old"
!define ICON "${HOME}\freshroute.ico"
!define SHORTCUT "$SMPROGRAMS\FreshRoute.lnk"
!define CACHE "$LOCALAPPDATA\FreshRoute\Cache"
!define STILL_RUNNING 5 ; exit statuses; NSIS itself uses 1 and 2
!define UNSUPPORTED_WINDOWS 6

Name "FreshRoute"
OutFile "${PRODUCT}"
InstallDir "$LOCALAPPDATA\Programs\FreshRoute"
InstallDirRegKey HKCU "${LISTING}" "InstallLocation"
BrandingText "FreshRoute ${VERSION}"
VIProductVersion "${VERSION}.0"
VIAddVersionKey "ProductName" "FreshRoute"
VIAddVersionKey "ProductVersion" "${VERSION}"
VIAddVersionKey "FileVersion" "${VERSION}"
VIAddVersionKey "FileDescription" "FreshRoute setup"
VIAddVersionKey "LegalCopyright" "See the licences folder"

!define MUI_ICON "${BUNDLE}/${RUNTIME}/freshroute.ico"
!define MUI_UNICON "${MUI_ICON}"
!define MUI_PAGE_HEADER_TEXT "Install FreshRoute ${VERSION}"
!define MUI_PAGE_HEADER_SUBTEXT "Production, delivery and route planning"
!define MUI_DIRECTORYPAGE_TEXT_TOP "FreshRoute is installed for you alone, and needs neither administrator rights \
    nor the internet. An earlier version is replaced; your projects and settings stay as they are."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TEXT "FreshRoute is in your Start menu. Press F1 in its window for the manual."
!define MUI_FINISHPAGE_RUN
!define MUI_FINISHPAGE_RUN_TEXT "Open FreshRoute"
!define MUI_FINISHPAGE_RUN_FUNCTION OpenWindow
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "FreshRoute will be removed. Your projects, exports and settings stay."
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows lets nobody write to a program that is running. Ending it from here could lose the user's work.
!macro WaitUntilClosed PROGRAM
    ${DoWhile} ${FileExists} "${HOME}\${PROGRAM}"
        ClearErrors
        FileOpen $0 "${HOME}\${PROGRAM}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
                "FreshRoute is running, or its folder is read-only. Close it, then choose Retry." /SD IDCANCEL IDRETRY`
            SetErrorLevel ${STILL_RUNNING}
            Quit
        ${EndIf}
    ${Loop}
!macroend

!macro RefreshFileTypes
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; SHCNE_ASSOCCHANGED
!macroend

Function .onInit
    ${IfNot} ${RunningX64}
    ${OrIfNot} ${AtLeastWin10}
    ${OrIfNot} ${AtLeastBuild} 17763
        MessageBox MB_OK|MB_ICONSTOP "FreshRoute needs 64-bit Windows 10 (version 1809 or later) or 11." /SD IDOK
        SetErrorLevel ${UNSUPPORTED_WINDOWS}
        Quit
    ${EndIf}
FunctionEnd

; The earlier version is only set aside, so that a full disk leaves it working.
Var SetAside

Function SetEarlierVersionAside
    !insertmacro WaitUntilClosed pythonw.exe
    !insertmacro WaitUntilClosed python.exe
    ${If} ${FileExists} "${HOME}\*.*"
        RMDir /r "${PREVIOUS}"
        ClearErrors
        Rename "${HOME}" "${PREVIOUS}"
        ${If} ${Errors}
            MessageBox MB_OK|MB_ICONSTOP "A file in ${HOME} is in use. Close it and run the setup again." /SD IDOK
            SetErrorLevel ${STILL_RUNNING}
            Quit
        ${EndIf}
        StrCpy $SetAside 1
    ${EndIf}
FunctionEnd

Function .onInstFailed
    SetOutPath "$TEMP"
    RMDir /r "${HOME}"
    ${If} $SetAside == 1
        Rename "${PREVIOUS}" "${HOME}"
    ${EndIf}
FunctionEnd

Function AddToStartMenu
    SetOutPath "$PROFILE" ; becomes the shortcut's working folder
    CreateShortcut "${SHORTCUT}" "${HOME}\pythonw.exe" '"${HOME}\open_window.py"' "${ICON}" 0 SW_SHOWNORMAL "" \
        "Plan production, deliveries and truck routes"
    !insertmacro ComHlpr_CreateInProcInstance ${CLSID_ShellLink} ${IID_IPersistFile} r0 ""
    ${If} $0 P<> 0
        StrCpy $4 "${SHORTCUT}"
        ${IPersistFile::Load} $0 '(r4, 2)' ; STGM_READWRITE
        ${IUnknown::QueryInterface} $0 '("${IID_IPropertyStore}", .r1)'
        ${If} $1 P<> 0
            System::Call '*(&w64 "${APP_ID}")p.r5'
            System::Call '*${SYSSTRUCT_PROPERTYKEY}(${PKEY_AppUserModel_ID})p.r2'
            System::Call '*${SYSSTRUCT_PROPVARIANT}(${VT_LPWSTR},, p r5)p.r3'
            ${IPropertyStore::SetValue} $1 '($2, $3)'
            ${IPropertyStore::Commit} $1 ""
            ${IPersistFile::Save} $0 '(r4, 1)'
            ${IUnknown::Release} $1 ""
            System::Free $2
            System::Free $3
            System::Free $5
        ${EndIf}
        ${IUnknown::Release} $0 ""
    ${EndIf}
FunctionEnd

Function Register
    WriteRegStr HKCU "${CLASSES}\.freshroute" "" "${FILE_TYPE}"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}" "" "FreshRoute project"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}" "AppUserModelID" "${APP_ID}"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\DefaultIcon" "" "${ICON}"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\Application" "ApplicationName" "FreshRoute"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\shell\open" "FriendlyAppName" "FreshRoute"
    WriteRegStr HKCU "${CLASSES}\${FILE_TYPE}\shell\open\command" "" '"${HOME}\pythonw.exe" "${HOME}\open_window.py" "%1"'
    !insertmacro RefreshFileTypes
    WriteRegStr HKCU "${APP_PATH}" "" "$INSTDIR\freshroute.exe"
    WriteRegStr HKCU "${LISTING}" "DisplayName" "FreshRoute"
    WriteRegStr HKCU "${LISTING}" "DisplayVersion" "${VERSION}"
    WriteRegStr HKCU "${LISTING}" "DisplayIcon" "${ICON}"
    WriteRegStr HKCU "${LISTING}" "InstallLocation" "$INSTDIR"
    WriteRegStr HKCU "${LISTING}" "UninstallString" '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${LISTING}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${LISTING}" "EstimatedSize" ${KILOBYTES}
    WriteRegDWORD HKCU "${LISTING}" "NoModify" 1
    WriteRegDWORD HKCU "${LISTING}" "NoRepair" 1
FunctionEnd

; Both steps only save time later: whatever is not compiled now is compiled on first use. nsExec shows no console.
Function Compile
    DetailPrint "Preparing FreshRoute for this computer. This takes a minute or two."
    SetDetailsPrint listonly
    ; The earlier version's compiled search goes. Downloaded and prepared maps stay.
    FindFirst $0 $1 "${CACHE}\search-*"
    ${DoWhile} $1 != ""
        RMDir /r "${CACHE}\$1"
        FindNext $0 $1
    ${Loop}
    FindClose $0
    nsExec::Exec '"${HOME}\python.exe" -m compileall -qq "${HOME}\site-packages"'
    Pop $0
    nsExec::Exec /TIMEOUT=600000 '"${HOME}\python.exe" -c "from freshroute.solver import prepare; prepare()"'
    Pop $0
    SetDetailsPrint both
FunctionEnd

Function OpenWindow
    ExecShell "open" "${SHORTCUT}"
FunctionEnd

Section
    Call SetEarlierVersionAside
    SetOutPath "$INSTDIR"
    File /r "${BUNDLE}\*"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    RMDir /r "${PREVIOUS}"
    Call AddToStartMenu
    Call Register
    Call Compile
SectionEnd

; Removes only what the setup or the app's cache put there. Projects, settings, logs and recovery files stay.
Section Uninstall
    !insertmacro WaitUntilClosed pythonw.exe
    !insertmacro WaitUntilClosed python.exe
    Delete "${SHORTCUT}"
    ReadRegStr $0 HKCU "${CLASSES}\.freshroute" ""
    ${If} $0 == "${FILE_TYPE}"
        DeleteRegKey HKCU "${CLASSES}\.freshroute"
    ${EndIf}
    DeleteRegKey HKCU "${CLASSES}\${FILE_TYPE}"
    !insertmacro RefreshFileTypes
    DeleteRegKey HKCU "${APP_PATH}"
    DeleteRegKey HKCU "${LISTING}"
    RMDir /r "${HOME}"
    RMDir /r "${PREVIOUS}"
    RMDir /r "${CACHE}"
    RMDir "$LOCALAPPDATA\FreshRoute"
    Delete "$INSTDIR\freshroute.exe"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
SectionEnd
