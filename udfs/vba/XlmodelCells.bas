Option Explicit
Option Private Module

' What every cell function does: send plain values to Python, and turn its failures into real errors.

Private python As New XlmodelLauncher
Private reasons As New Collection

Public Function CellResult(ByVal functionName As String, ByRef given As Variant, ByRef more As Variant) As Variant
    Dim answer As Variant
    On Error GoTo failed
    answer = python.CallFunction(NewRequest(functionName, given, more))
    CellResult = Unpacked(answer)
    Remember CStr(answer(LBound(answer, 1), LBound(answer, 2)))
    Exit Function
failed:
    Remember Err.Description
    CellResult = CVErr(xlErrValue)
End Function

' The function's name, the date system, then each argument's place and value.
Private Function NewRequest(ByVal functionName As String, ByRef given As Variant, ByRef more As Variant) As Variant
    Dim request() As Variant, position As Long, slot As Long
    ReDim request(0 To 2 * (UBound(given) - LBound(given) + UBound(more) - LBound(more) + 2) + 1)
    request(0) = functionName
    request(1) = False
    If TypeName(Application.Caller) = "Range" Then request(1) = Application.Caller.Worksheet.Parent.Date1904
    slot = 2
    For position = LBound(given) To UBound(given)
        PutArgument request, slot, given(position)
    Next position
    For position = LBound(more) To UBound(more)
        PutArgument request, slot, more(position)
    Next position
    NewRequest = request
End Function

Private Sub PutArgument(ByRef request() As Variant, ByRef slot As Long, Optional ByRef argument As Variant)
    Dim block As Range, lastRow As Long
    If TypeName(argument) = "Range" Then
        Set block = argument
        If block.Areas.Count > 1 Then
            Err.Raise 1000, Description:="An argument is several blocks of cells; select one block."
        End If
        If block.Rows.Count = block.Worksheet.Rows.Count Then
            lastRow = block.Worksheet.UsedRange.Row + block.Worksheet.UsedRange.Rows.Count - 1
            Set block = block.Resize(lastRow)
        End If
        Set block = WithoutTotals(block)
        request(slot) = block.Row & " " & block.Column & " " & Percentages(block) & " " & block.Worksheet.Name
        ' Value would round a currency cell to four places.
        request(slot + 1) = block.Value2
    ElseIf Not IsMissing(argument) Then
        request(slot + 1) = argument
    End If
    slot = slot + 2
End Sub

' A table given with its headings ends at its totals row, which would otherwise pass for one more row of data.
Private Function WithoutTotals(ByVal block As Range) As Range
    Dim listed As ListObject, height As Long
    Set WithoutTotals = block
    If block.Rows.Count < 3 Then Exit Function
    For Each listed In block.Worksheet.ListObjects
        If listed.ShowTotals And listed.ShowHeaders Then
            If Not Application.Intersect(block, listed.HeaderRowRange) Is Nothing Then
                height = listed.TotalsRowRange.Row - block.Row
                If height < block.Rows.Count Then Set WithoutTotals = block.Resize(height)
            End If
        End If
    Next listed
End Function

' In each column of a table, the first figure shown as a percentage, for columns that are already in per cent.
Private Function Percentages(ByVal block As Range) As String
    Dim across As Long, down As Long, code As Variant, found As String
    If block.Rows.Count > 1 And block.Columns.Count > 1 Then
        For across = 1 To block.Columns.Count
            code = block.Cells(2, across).Resize(block.Rows.Count - 1).NumberFormat
            If IsNull(code) Then code = "%"
            If ShowsPercent(code) Then
                For down = 2 To block.Rows.Count
                    If IsPercentage(block.Cells(down, across)) Then
                        found = found & down & "," & across & ";"
                        Exit For
                    End If
                Next down
            End If
        Next across
    End If
    Percentages = found
End Function

Private Function IsPercentage(ByVal cell As Range) As Boolean
    IsPercentage = False
    If VarType(cell.Value2) = vbDouble Then IsPercentage = cell.Value2 <> 0 And ShowsPercent(cell.NumberFormat)
End Function

' A sign that is quoted or escaped is only a label, and leaves the figure as it is.
Private Function ShowsPercent(ByVal code As String) As Boolean
    ShowsPercent = InStr(code, "%") > 0 And InStr(code, "\%") = 0 And InStr(code, "%""") = 0
End Function

' Python's first row holds the reason for any failure. The rest is the result.
Private Function Unpacked(ByRef answer As Variant) As Variant
    Dim result() As Variant, down As Long, across As Long
    ReDim result(1 To UBound(answer, 1) - LBound(answer, 1), 1 To UBound(answer, 2) - LBound(answer, 2) + 1)
    For down = 1 To UBound(result, 1)
        For across = 1 To UBound(result, 2)
            result(down, across) = ValueOrError(answer(LBound(answer, 1) + down, LBound(answer, 2) + across - 1))
        Next across
    Next down
    If UBound(result, 1) = 1 And UBound(result, 2) = 1 Then
        Unpacked = result(1, 1)
    Else
        Unpacked = result
    End If
End Function

Private Function ValueOrError(ByVal item As Variant) As Variant
    ValueOrError = item
    If VarType(item) = vbString Then
        If item = "#VALUE!" Then ValueOrError = CVErr(xlErrValue)
        If item = "#N/A" Then ValueOrError = CVErr(xlErrNA)
    End If
End Function

Private Sub Remember(ByVal reason As String)
    Dim key As String
    If TypeName(Application.Caller) <> "Range" Then Exit Sub
    key = KeyOf(Application.Caller)
    On Error Resume Next
    reasons.Remove key
    If reason <> "" Then reasons.Add reason, key
End Sub

Private Function KeyOf(ByVal block As Range) As String
    KeyOf = block.Cells(1, 1).Address(External:=True)
End Function

Public Function ReasonFor(ByVal block As Range) As String
    ' Late bound, because Excel 2019 and earlier have no spilling.
    Dim cell As Object, anchor As Object, reason As String
    Set cell = block.Cells(1, 1)
    Set anchor = cell
    On Error Resume Next
    If cell.HasArray Then Set anchor = cell.CurrentArray
    If cell.HasSpill Then Set anchor = cell.SpillParent
    If anchor.HasFormula Then reason = reasons(KeyOf(anchor))
    On Error GoTo 0
    If reason = "" And IsError(cell.Value2) Then
        reason = "No reason is recorded. If the cell holds an xlmodel function, select it, press F2, then Enter."
    End If
    ReasonFor = reason
End Function
