/*
 * console.exe FILE COMMAND...
 * Runs the command, and once FILE exists does what Windows does when a console closes: it calls the process's handlers
 * on a new thread, and ends the process when they return. Windows's limit of five seconds is left out, for slow machines.
 */
#include <string.h>
#include <windows.h>

int main(int count, char **args) {
  char command[4096] = "";
  for (int index = 2; index < count; index++) strcat(strcat(strcat(command, "\""), args[index]), "\" ");
  STARTUPINFOA startup = {.cb = sizeof startup};
  PROCESS_INFORMATION child;
  if (!CreateProcessA(NULL, command, NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child)) return 100;
  while (GetFileAttributesA(args[1]) == INVALID_FILE_ATTRIBUTES && WaitForSingleObject(child.hProcess, 20) == WAIT_TIMEOUT);

  void *handlers = GetProcAddress(GetModuleHandleA("kernelbase.dll"), "CtrlRoutine");
  HANDLE thread = CreateRemoteThread(child.hProcess, NULL, 0, handlers, (void *)CTRL_CLOSE_EVENT, 0, NULL);
  if (thread) WaitForSingleObject(thread, INFINITE);
  TerminateProcess(child.hProcess, 101);
  DWORD status;
  WaitForSingleObject(child.hProcess, INFINITE);
  GetExitCodeProcess(child.hProcess, &status);
  return status;
}
