@echo off
rem The rockpool command on Windows. A console does not wait for rockpool.exe, which is a window program.
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\..\rockpool.exe" "%~dp0..\app.asar\dist\node\cli.js" %*
exit /b %errorlevel%
