@echo off
rem Puts the Grasshopper components, and the packages that they need, into Rhino 8 for this user.
call "%~dp0panelzone.cmd" grasshopper install
pause
