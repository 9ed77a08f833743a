@echo off
rem Double-click this, or drop files on it, to open the app. With a command, it is the command line.
if not exist "%~dp0python\python.exe" goto zipped
"%~dp0python\python.exe" -m panelzone_bim.cli.desktop %*
exit /b %errorlevel%

:zipped
echo Extract the whole zip first: right-click it, and choose Extract All. Then start panelzone.cmd in the new folder.
pause
exit /b 2
