Option Explicit

' Excel refuses help for a function while no workbook is showing, so wait for the first one.
Private WithEvents host As Application

Private Sub Workbook_Open()
    Set host = Application
    OfferHelp
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    OfferHelp
End Sub

Private Sub OfferHelp()
    If ActiveWorkbook Is Nothing Then Exit Sub
    On Error GoTo later
    DescribeFunctions
    Set host = Nothing
later:
    ThisWorkbook.Saved = True
End Sub
