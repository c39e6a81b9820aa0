Option Explicit

' The ribbon's one callback. It asks for whatever the button needs, then hands over to Python.

Public Sub XlmodelPressed(control As IRibbonControl)
    Dim python As New XlmodelLauncher, reply As Variant
    On Error GoTo failed
    #If Mac Then
    #Else
        If Not Application.ActiveProtectedViewWindow Is Nothing Then
            Err.Raise 1000, Description:="This workbook is in Protected View; choose Enable Editing first."
        End If
    #End If
    reply = AnswerFor(control.Tag)
    If VarType(reply) = vbBoolean Then Exit Sub
    ' xlwings reaches Excel through a workbook's window.
    If ActiveWorkbook Is Nothing Then Workbooks.Add
    If control.Tag = "" Then
        python.RunButton Array(control.ID, ActiveWorkbook.Name)
    Else
        python.RunButton Array(control.ID, ActiveWorkbook.Name, reply)
    End If
    Exit Sub
failed:
    MsgBox Err.Description, vbExclamation, "xlmodel"
End Sub

' A control's tag is "save:suggested name", "open:title" or nothing. False means Cancel.
Private Function AnswerFor(ByVal question As String) As Variant
    Dim detail As String
    detail = Mid$(question, InStr(question, ":") + 1)
    Select Case Left$(question, InStr(question, ":"))
        Case "save:"
            AnswerFor = Application.GetSaveAsFilename(detail)
        Case "open:"
            AnswerFor = Application.GetOpenFilename(Title:=detail)
        Case Else
            AnswerFor = ""
    End Select
End Function

' On a Mac, xlwings runs the macro of this name as Python exits.
Private Sub CleanUp()
    Dim python As New XlmodelLauncher
    python.CleanUp
End Sub
