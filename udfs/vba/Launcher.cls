' xlmodel's part. The build puts xlwings' declarations above it, and the xlwings procedures it calls below.
' This is a class because a cell or a shape in any workbook can call what a standard module holds.

Private knownInterpreter As String

' Start Python for a ribbon button. Every word travels as hexadecimal digits, which no shell interprets.
Public Sub RunButton(ByVal words As Variant)
    Dim statement As String, position As Long
    statement = "import xlmodel_udfs.buttons as b; b.press("
    For position = LBound(words) To UBound(words)
        statement = statement & "'" & Hexadecimal(CStr(words(position))) & "',"
    Next position
    statement = statement & ")"
    #If Mac Then
        Application.StatusBar = "xlmodel: starting Python"
        ExecuteMac statement, PythonPath(), "false"
    #Else
        ExecuteWindows False, statement, PythonPath(), "false"
    #End If
End Sub

' No workbook is passed, so xlwings cannot look in one for code.
Public Function CallFunction(ByRef request As Variant) As Variant
    #If Mac Then
        Err.Raise 1000, Description:="Cell functions need Excel for Windows; use the Recalculate button."
    #Else
        CallFunction = XLPy.CallUDF("xlmodel_udfs.server", "evaluate", request)
    #End If
End Function

Private Function Hexadecimal(ByVal word As String) As String
    Dim position As Long, digits As String
    For position = 1 To Len(word)
        digits = digits & Right$("000" & Hex$(AscW(Mid$(word, position, 1)) And 65535), 4)
    Next position
    Hexadecimal = digits
End Function

' Only the user's own file can say which program runs.
Private Function PythonPath() As String
    Dim found As String
    If knownInterpreter = "" Then
        #If Mac Then
            GetConfigFromFile GetConfigFilePath(), "INTERPRETER_MAC", found
            ' Looking for the file would make the sandbox ask for leave.
            knownInterpreter = found
        #Else
            GetConfigFromFile GetConfigFilePath(), "INTERPRETER_WIN", found
            If found <> "" Then
                If FileExists(found) Then knownInterpreter = found
            End If
        #End If
    End If
    If knownInterpreter = "" Then
        Err.Raise 1000, Description:="xlmodel cannot find its Python; run the command: xlmodel addin doctor"
    End If
    PythonPath = knownInterpreter
End Function

' In place of xlwings' own, which asks the active workbook and its folder first.
Private Function GetConfig(ByVal configKey As String, Optional ByVal fallback As Variant = "") As Variant
    If configKey = "INTERPRETER_WIN" Then
        GetConfig = PythonPath()
    Else
        GetConfig = fallback
    End If
End Function

' The same for every workbook, so that they share one server. -P keeps Excel's current folder off Python's path.
Private Function XLPyCommand() As String
    XLPyCommand = "cmd.exe /K """"" & PythonPath() & """ -B -P -c ""import xlwings; xlwings.serve('$(CLSID)')"""""
End Function
