' Orders and the calendar. A date may be a Date, a cell, a text such as "2027-03-01 14:00", or the
' number of a day. One that is blank or left out is no date.

Private Const DAYS_TO_1904 As Double = 1462

Public Function PrvParseDate(ByVal dateText As String) As Date
    Dim buffer() As Byte, serial As Double
    PrvLoad
    ToUtf8 dateText, buffer
    Check dll_parse_date(buffer(0), serial)
    PrvParseDate = serial
End Function

' Orders and stock change PrvPlanSlotCount.
Public Sub PrvPlanAddOrder(ByVal plan As Long, ByVal orderNumber As String, ByVal productNumber As Long, _
        ByVal quantity As Double, Optional ByRef due As Variant, Optional ByRef earliest As Variant)
    Dim buffer() As Byte
    ToUtf8 orderNumber, buffer
    Check dll_plan_add_order(Loaded(plan), buffer(0), productNumber - 1, WholeNumber(quantity, "quantity"), _
        ToSerial(due, "due date"), ToSerial(earliest, "earliest date"))
End Sub

Public Sub PrvPlanSetStock(ByVal plan As Long, ByVal productNumber As Long, ByVal units As Double)
    Check dll_plan_set_stock(Loaded(plan), productNumber - 1, WholeNumber(units, "stock"))
End Sub

Public Sub PrvPlanClearOrders(ByVal plan As Long)
    Check dll_plan_clear_orders(Loaded(plan))
End Sub

Public Sub PrvPlanAllowLate(ByVal plan As Long, Optional ByVal allow As Boolean = True)
    Check dll_plan_allow_late(Loaded(plan), IIf(allow, 1, 0))
End Sub

' The number of late orders. worst is in seconds; if no order has a date, in slots.
Public Function PrvPlanGetLateness(ByVal plan As Long, ByRef sequence As Variant, _
        Optional ByRef worst As Double) As Long
    Dim slots() As Long, total As Long, lateCount As Long
    total = ToLongs(sequence, "sequence", 1, slots)
    Check dll_plan_get_lateness(Loaded(plan), slots(0), total, lateCount, worst)
    PrvPlanGetLateness = lateCount
End Function

' weekdays is a sum of days as in PRV_MONDAY_TO_FRIDAY, and holidays is a list of dates.
Public Sub PrvPlanSetDays(ByVal plan As Long, Optional ByRef firstDate As Variant, _
        Optional ByRef lastDate As Variant, Optional ByVal workingDays As Double = 0, _
        Optional ByVal weekdays As Long = 0, Optional ByRef holidays As Variant)
    Dim serials() As Double, total As Long
    total = ToSerials(holidays, "holidays", serials)
    Check dll_plan_set_days(Loaded(plan), ToSerial(firstDate, "first date"), _
        ToSerial(lastDate, "last date"), WholeNumber(workingDays, "working days"), weekdays, total, _
        serials(0))
End Sub

' Each is a list of times of day, as PrvReadTime takes them.
Public Sub PrvPlanSetShifts(ByVal plan As Long, ByRef shiftStarts As Variant, ByRef shiftEnds As Variant, _
        Optional ByRef breakStarts As Variant, Optional ByRef breakEnds As Variant)
    Dim opening() As Double, closing() As Double, shiftCount As Long
    Dim pauses() As Double, resumes() As Double, breakCount As Long
    shiftCount = ToTimes(shiftStarts, "shift starts", opening)
    CheckCount ToTimes(shiftEnds, "shift ends", closing), shiftCount, "shift ends"
    breakCount = ToTimes(breakStarts, "break starts", pauses)
    CheckCount ToTimes(breakEnds, "break ends", resumes), breakCount, "break ends"
    Check dll_plan_set_shifts(Loaded(plan), shiftCount, opening(0), closing(0), breakCount, pauses(0), _
        resumes(0))
End Sub

' In seconds, as are the next two. With 0 it is worked out.
Public Sub PrvPlanSetTakt(ByVal plan As Long, ByVal takt As Double)
    Check dll_plan_set_takt(Loaded(plan), takt)
End Sub

Public Function PrvPlanGetTakt(ByVal plan As Long) As Double
    Dim takt As Double
    Check dll_plan_get_takt(Loaded(plan), takt)
    PrvPlanGetTakt = takt
End Function

Public Sub PrvPlanSetCycleTime(ByVal plan As Long, ByVal productNumber As Long, ByVal cycleTime As Double)
    Check dll_plan_set_cycle_time(Loaded(plan), productNumber - 1, cycleTime)
End Sub

Public Sub PrvPlanResumeAt(ByVal plan As Long, Optional ByRef moment As Variant)
    Check dll_plan_resume_at(Loaded(plan), ToSerial(moment, "date"))
End Sub

Private Function ToTimes(ByRef given As Variant, ByVal what As String, ByRef buffer() As Double) As Long
    ToTimes = ReadNumbers(given, what, PRV_MEASURE_TIME_OF_DAY, 0, buffer)
End Function

Private Function ToSerial(ByRef given As Variant, ByVal what As String) As Double
    Dim grid As CellGrid
    ReadSingle given, what, grid
    ToSerial = SerialAt(grid, 1)
End Function

Private Function ToSerials(ByRef given As Variant, ByVal what As String, ByRef buffer() As Double) As Long
    Dim grid As CellGrid, total As Long, at As Long
    ReadList given, what, grid
    total = FilledLength(grid)
    ReDim buffer(0 To total)
    For at = 1 To total
        buffer(at - 1) = SerialAt(grid, at)
    Next at
    ToSerials = total
End Function

' A list's entry as the library counts days.
Private Function SerialAt(ByRef grid As CellGrid, ByVal at As Long) As Double
    Dim entry As Variant, buffer() As Byte, serial As Double, statusCode As Long
    entry = EntryAt(grid, at, 0)
    If IsBlank(entry) Then
        serial = PRV_NO_DATE
    ElseIf CellKind(entry, False, False) = PRV_CELL_NUMBER Then
        serial = CDbl(entry)
        ' The number of a day is the same however the workbook counts its dates.
        If serial >= PRV_MAX_DAYS + 1 And CountsFrom1904(grid) Then serial = serial + DAYS_TO_1904
    Else
        PrvLoad
        ToUtf8 TextAt(grid, at, 0), buffer
        statusCode = dll_parse_date(buffer(0), serial)
        If statusCode <> PRV_OK Then Fail statusCode, Whereabouts(grid, at, 0) & ": " & LastMessage()
    End If
    SerialAt = serial
End Function
