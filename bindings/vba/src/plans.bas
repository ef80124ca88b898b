' Plans: the C interface of prv.h for macros. Products, slots and parts count from 1. A list may be
' an array with any lower bound, or a range. Arrays come back counting from 1. A failure is raised.

Private Const PLAN_SECONDS As Double = 60
' More than one formula has in use at a time.
Private Const PLANS_PER_CELL As Long = 8

' For each cell whose formula makes plans, a Collection of the latest.
Private cellPlans As Collection

' The optimal sequence for these demands, in one call.
Public Function PrvSolve(ByRef demands As Variant, Optional ByRef weights As Variant, _
        Optional ByVal objective As Long = PRV_SUM_SQUARED, _
        Optional ByRef cost As Double) As Variant
    Dim plan As Long, errorNumber As Long, wording As String
    plan = PrvPlanNew(demands)
    On Error GoTo Failed
    PrvPlanSetObjective plan, objective, weights
    PrvSolve = PrvPlanSolve(plan, cost)
    PrvPlanFree plan
    Exit Function
Failed:
    errorNumber = Err.Number
    wording = Err.Description
    dll_plan_free plan
    Err.Raise errorNumber, "prv", wording
End Function

Public Function PrvVersion() As String
    Dim buffer(0 To PRV_MAX_TEXT) As Byte
    PrvLoad
    dll_version buffer(0), PRV_MAX_TEXT
    PrvVersion = FromUtf8(buffer)
End Function

Public Function PrvStatusText(ByVal statusCode As Long) As String
    Dim buffer(0 To PRV_MAX_TEXT) As Byte
    PrvLoad
    dll_status_text statusCode, buffer(0), PRV_MAX_TEXT
    PrvStatusText = FromUtf8(buffer)
End Function

' A new plan has a time limit of 60 seconds, since Excel does not respond during a solve.
Public Function PrvPlanNew(ByRef demands As Variant) As Long
    Dim buffer() As Long, total As Long, plan As Long, at As Long
    PrvLoad
    total = ToLongs(demands, "demands", 0, buffer, 0)
    ' The library would count from 0 in this message, as there is no plan yet to tell it otherwise.
    For at = 1 To total
        If buffer(at - 1) < 0 Then Refuse "Entry " & at & " (demands) must be 0 or more."
    Next at
    Check dll_plan_new(total, buffer(0), plan)
    Check dll_plan_set_message_numbering(plan, 1)
    Check dll_plan_set_time_limit(plan, PLAN_SECONDS)
    LimitCellPlans plan, "PrvPlanNew("
    PrvPlanNew = plan
End Function

' A plan to try a change on, with this one's options and time limit. Free it with PrvPlanFree.
Public Function PrvPlanCopy(ByVal plan As Long) As Long
    Dim copiedPlan As Long
    Check dll_plan_copy(Loaded(plan), copiedPlan)
    LimitCellPlans copiedPlan, "PrvPlanCopy("
    PrvPlanCopy = copiedPlan
End Function

' One of the command's options, such as "takt" with "58", or "--takt 58" alone. A flag needs no value.
Public Sub PrvPlanSetOption(ByVal plan As Long, ByVal optionName As String, _
        Optional ByVal valueText As String)
    Dim nameBytes() As Byte, valueBytes() As Byte
    ToUtf8 optionName, nameBytes
    ToUtf8 valueText, valueBytes
    If Len(valueText) = 0 Then
        Check dll_plan_set_option_null(Loaded(plan), nameBytes(0), 0)
    Else
        Check dll_plan_set_option(Loaded(plan), nameBytes(0), valueBytes(0))
    End If
End Sub

' A formula that calls maker itself cannot free its plan, so later calculations of that cell do.
' The plans of a user's own function are left to it.
Private Sub LimitCellPlans(ByVal plan As Long, ByVal maker As String)
    Dim area As Range, kept As Collection, cellName As String
    On Error GoTo Unknown
    Set area = CallingCells()
    If area Is Nothing Then Exit Sub
    If InStr(1, area.Cells(1, 1).Formula, maker, vbTextCompare) = 0 Then Exit Sub
    cellName = area.Worksheet.Parent.Name & "!" & AddressText(area)
    If cellPlans Is Nothing Then Set cellPlans = New Collection
    On Error Resume Next
    Set kept = cellPlans.Item(cellName)
    On Error GoTo Unknown
    If kept Is Nothing Then
        Set kept = New Collection
        cellPlans.Add kept, cellName
    End If
    kept.Add plan
    If kept.Count <= PLANS_PER_CELL Then Exit Sub
    dll_plan_free kept.Item(1)
    kept.Remove 1
    Exit Sub
Unknown:
    PassOnInterrupt Err.Number
End Sub

' Plan 0 is no plan, so an error handler can call this whether or not the plan was made.
Public Sub PrvPlanFree(ByVal plan As Long)
    If plan <> 0 Then Check dll_plan_free(Loaded(plan))
End Sub

' Loads the DLL again if need be: VBA forgets it when a project is reset, while plans live on.
Private Function Loaded(ByVal plan As Long) As Long
    PrvLoad
    Loaded = plan
End Function

Public Function PrvPlanProductCount(ByVal plan As Long) As Long
    Dim productCount As Long, slotCount As Long
    Check dll_plan_get_size(Loaded(plan), productCount, slotCount)
    PrvPlanProductCount = productCount
End Function

Public Function PrvPlanSlotCount(ByVal plan As Long) As Long
    Dim productCount As Long, slotCount As Long
    Check dll_plan_get_size(Loaded(plan), productCount, slotCount)
    PrvPlanSlotCount = slotCount
End Function

Public Sub PrvPlanSetName(ByVal plan As Long, ByVal productNumber As Long, ByVal productName As String)
    Dim buffer() As Byte
    ToUtf8 productName, buffer
    Check dll_plan_set_name(Loaded(plan), productNumber - 1, buffer(0))
End Sub

Public Function PrvPlanGetName(ByVal plan As Long, ByVal productNumber As Long) As String
    Dim buffer() As Byte, textSize As Long
    ReDim buffer(0 To 0)
    Check dll_plan_get_name(Loaded(plan), productNumber - 1, buffer(0), 1, textSize)
    ReDim buffer(0 To textSize)
    Check dll_plan_get_name(plan, productNumber - 1, buffer(0), textSize, textSize)
    PrvPlanGetName = FromUtf8(buffer)
End Function

Public Function PrvPlanGetDemands(ByVal plan As Long) As Variant
    Dim buffer() As Long, total As Long
    total = PrvPlanProductCount(plan)
    ReDim buffer(0 To total)
    Check dll_plan_get_demands(plan, buffer(0), total)
    PrvPlanGetDemands = FromLongs(buffer, total, 0)
End Function

Public Sub PrvPlanSetDemand(ByVal plan As Long, ByVal productNumber As Long, ByVal demand As Double)
    Check dll_plan_set_demand(Loaded(plan), productNumber - 1, WholeNumber(demand, "demand"))
End Sub

Public Sub PrvPlanSetPackSize(ByVal plan As Long, ByVal productNumber As Long, ByVal packSize As Double)
    Check dll_plan_set_pack_size(Loaded(plan), productNumber - 1, WholeNumber(packSize, "pack size"))
End Sub

' A Long argument would round 2.5 without a word.
Private Function WholeNumber(ByVal amount As Double, ByVal what As String) As Long
    WholeNumber = PrvReadNumber(amount, what, 0, 0, True)
End Function

Public Sub PrvPlanSetObjective(ByVal plan As Long, ByVal objective As Long, _
        Optional ByRef weights As Variant)
    Dim buffer() As Double
    ToWeights weights, "weights", PrvPlanProductCount(plan), buffer
    Check dll_plan_set_objective(plan, objective, buffer(0))
End Sub

Public Sub PrvPlanSetPenalty(ByVal plan As Long, ByVal productNumber As Long, _
        ByVal aheadWeight As Double, ByVal behindWeight As Double, ByVal exponent As Double)
    Check dll_plan_set_penalty(Loaded(plan), productNumber - 1, aheadWeight, behindWeight, exponent)
End Sub

Public Sub PrvPlanSetPenaltyCurve(ByVal plan As Long, ByVal productNumber As Long, _
        ByRef deviations As Variant, ByRef costs As Variant)
    Dim xs() As Double, ys() As Double, total As Long
    total = ToDoubles(deviations, "deviations", xs, ANY_NUMBER)
    CheckCount ToDoubles(costs, "costs", ys, ANY_NUMBER), total, "costs"
    Check dll_plan_set_penalty_curve(Loaded(plan), productNumber - 1, total, xs(0), ys(0))
End Sub

Public Sub PrvPlanSetGoal(ByVal plan As Long, ByVal goal As Long)
    Check dll_plan_set_goal(Loaded(plan), goal)
End Sub

Public Sub PrvPlanSetMethod(ByVal plan As Long, ByVal solveMethod As Long)
    Check dll_plan_set_method(Loaded(plan), solveMethod)
End Sub

Public Sub PrvPlanFixSlot(ByVal plan As Long, ByVal slot As Long, ByVal productNumber As Long)
    Check dll_plan_fix_slot(Loaded(plan), slot - 1, productNumber - 1)
End Sub

Public Sub PrvPlanFreeze(ByVal plan As Long, ByRef built As Variant)
    Dim buffer() As Long, total As Long
    total = ToLongs(built, "products built", 1, buffer)
    Check dll_plan_freeze(Loaded(plan), buffer(0), total)
End Sub

Public Sub PrvPlanSetWindow(ByVal plan As Long, ByVal productNumber As Long, _
        ByVal firstSlot As Long, Optional ByVal lastSlot As Long = PRV_LAST_SLOT)
    If lastSlot <> PRV_LAST_SLOT Then lastSlot = lastSlot - 1
    Check dll_plan_set_window(Loaded(plan), productNumber - 1, firstSlot - 1, lastSlot)
End Sub

' Leaving the limit out lifts it. VBA has no infinity, but no deviation can pass the number of slots.
Public Sub PrvPlanSetDeviationLimit(ByVal plan As Long, ByVal productNumber As Long, _
        Optional ByVal deviationLimit As Double = PRV_MAX_SLOTS)
    Check dll_plan_set_deviation_limit(Loaded(plan), productNumber - 1, deviationLimit)
End Sub

Public Sub PrvPlanAddDue(ByVal plan As Long, ByVal productNumber As Long, ByVal quantity As Double, _
        ByVal lastSlot As Long)
    Check dll_plan_add_due(Loaded(plan), productNumber - 1, WholeNumber(quantity, "quantity"), lastSlot - 1)
End Sub

Public Sub PrvPlanAddRelease(ByVal plan As Long, ByVal productNumber As Long, ByVal quantity As Double, _
        ByVal firstSlot As Long)
    Check dll_plan_add_release(Loaded(plan), productNumber - 1, WholeNumber(quantity, "quantity"), _
        firstSlot - 1)
End Sub

Public Sub PrvPlanClearRules(ByVal plan As Long)
    Check dll_plan_clear_rules(Loaded(plan))
End Sub

' usage has a row for each product and a column for each part.
Public Sub PrvPlanSetParts(ByVal plan As Long, ByRef usage As Variant, _
        Optional ByRef partWeights As Variant)
    Dim grid As CellGrid, flat() As Double, weightBuffer() As Double
    Dim productCount As Long, partCount As Long
    productCount = PrvPlanProductCount(plan)
    ReadGrid usage, "bill of materials", grid
    CheckCount grid.RowCount, productCount, "columns of the bill of materials"
    partCount = grid.ColumnCount
    CheckBillSize productCount, partCount
    ToWeights partWeights, "part weights", partCount, weightBuffer
    ReadFirst NewSheet(grid, False, False, False, False), productCount, partCount, PRV_MEASURE_ANY, 0, _
        flat, 0
    Check dll_plan_set_parts(plan, partCount, flat(0), weightBuffer(0))
End Sub

Public Sub PrvPlanSetPartName(ByVal plan As Long, ByVal partNumber As Long, ByVal partName As String)
    Dim buffer() As Byte
    ToUtf8 partName, buffer
    Check dll_plan_set_part_name(Loaded(plan), partNumber - 1, buffer(0))
End Sub

Public Sub PrvPlanClearParts(ByVal plan As Long)
    Check dll_plan_clear_parts(Loaded(plan))
End Sub

Public Function PrvPlanPartCount(ByVal plan As Long) As Long
    Dim partCount As Long
    Check dll_plan_get_part_count(Loaded(plan), partCount)
    PrvPlanPartCount = partCount
End Function

Public Sub PrvPlanSetPartsBlend(ByVal plan As Long, ByVal productWeight As Double)
    Check dll_plan_set_parts_blend(Loaded(plan), productWeight)
End Sub

Public Sub PrvPlanSetPartsEffort(ByVal plan As Long, ByVal effort As Double)
    Check dll_plan_set_parts_effort(Loaded(plan), effort)
End Sub

' 0 lifts the limit.
Public Sub PrvPlanSetTimeLimit(ByVal plan As Long, ByVal timeLimit As Double)
    Check dll_plan_set_time_limit(Loaded(plan), timeLimit)
End Sub

' progressAddress is 0, or AddressOf a Function (ByVal plan As Long, ByVal done As Double) As Long.
' An error that leaves that function closes Excel.
Public Sub PrvPlanSetProgress(ByVal plan As Long, ByVal progressAddress As LongPtr)
    Check dll_plan_set_progress(Loaded(plan), progressAddress)
End Sub

Public Sub PrvPlanCancel(ByVal plan As Long)
    Check dll_plan_cancel(Loaded(plan))
End Sub

' A solve that is stopped raises an error. PrvPlanGetSequence then has the best sequence so far.
Public Function PrvPlanSolve(ByVal plan As Long, Optional ByRef cost As Double) As Variant
    Dim buffer() As Long, total As Long
    total = PrvPlanSlotCount(plan)
    ReDim buffer(0 To total)
    Check dll_plan_solve(plan, buffer(0), total, cost)
    PrvPlanSolve = FromLongs(buffer, total, 1)
End Function

Public Function PrvPlanGetSequence(ByVal plan As Long, Optional ByRef cost As Double) As Variant
    Dim buffer() As Long, total As Long
    total = PrvPlanSlotCount(plan)
    ReDim buffer(0 To total)
    Check dll_plan_get_sequence(plan, buffer(0), total, cost)
    PrvPlanGetSequence = FromLongs(buffer, total, 1)
End Function

' A proof holds to a billionth of the cost; see PrvPlanGetWarning.
Public Function PrvPlanIsOptimal(ByVal plan As Long) As Boolean
    Dim lowerBound As Double, proven As Long
    Check dll_plan_get_bound(Loaded(plan), lowerBound, proven)
    PrvPlanIsOptimal = (proven <> 0)
End Function

Public Function PrvPlanLowerBound(ByVal plan As Long) As Double
    Dim lowerBound As Double, proven As Long
    Check dll_plan_get_bound(Loaded(plan), lowerBound, proven)
    PrvPlanLowerBound = lowerBound
End Function

' "", unless the weights are so far apart that a product or part may not be level. It then names one.
Public Function PrvPlanGetWarning(ByVal plan As Long) As String
    Dim buffer(0 To PRV_MAX_TEXT) As Byte, textSize As Long
    Check dll_plan_get_warning(Loaded(plan), buffer(0), PRV_MAX_TEXT, textSize)
    PrvPlanGetWarning = FromUtf8(buffer)
End Function

Public Sub PrvPlanGetCycle(ByVal plan As Long, ByRef cycleLength As Long, ByRef repeats As Long)
    Check dll_plan_get_cycle(Loaded(plan), cycleLength, repeats)
End Sub

Public Function PrvPlanGetPrices(ByVal plan As Long) As Variant
    Dim buffer() As Double, total As Long
    total = PrvPlanSlotCount(plan)
    ReDim buffer(0 To total)
    Check dll_plan_get_prices(plan, buffer(0), total)
    PrvPlanGetPrices = FromDoubles(buffer, total)
End Function

' Whether the prices prove the sequence optimal. No sequence is cheaper by more than gap.
Public Function PrvPlanVerify(ByVal plan As Long, ByRef sequence As Variant, _
        ByRef prices As Variant, Optional ByRef gap As Double) As Boolean
    Dim slots() As Long, priceBuffer() As Double, total As Long, proven As Long
    total = ToLongs(sequence, "sequence", 1, slots)
    CheckCount ToDoubles(prices, "prices", priceBuffer, ANY_NUMBER), total, "prices"
    Check dll_plan_verify(Loaded(plan), slots(0), priceBuffer(0), total, gap, proven)
    PrvPlanVerify = (proven <> 0)
End Function

Public Function PrvPlanScore(ByVal plan As Long, ByRef sequence As Variant, _
        Optional ByRef largestDeviation As Double) As Double
    Dim slots() As Long, total As Long, cost As Double
    total = ToLongs(sequence, "sequence", 1, slots)
    Check dll_plan_score(Loaded(plan), slots(0), total, cost, largestDeviation)
    PrvPlanScore = cost
End Function

Public Sub PrvPlanScoreProducts(ByVal plan As Long, ByRef sequence As Variant, _
        ByRef costs As Variant, ByRef largestDeviations As Variant)
    ScoreEach plan, sequence, False, costs, largestDeviations
End Sub

Public Sub PrvPlanScoreParts(ByVal plan As Long, ByRef sequence As Variant, _
        ByRef costs As Variant, ByRef largestDeviations As Variant)
    ScoreEach plan, sequence, True, costs, largestDeviations
End Sub

Private Sub ScoreEach(ByVal plan As Long, ByRef sequence As Variant, ByVal ofParts As Boolean, _
        ByRef costs As Variant, ByRef largestDeviations As Variant)
    Dim slots() As Long, sums() As Double, widest() As Double, total As Long, room As Long
    total = ToLongs(sequence, "sequence", 1, slots)
    If ofParts Then room = PrvPlanPartCount(plan) Else room = PrvPlanProductCount(plan)
    ReDim sums(0 To room)
    ReDim widest(0 To room)
    If ofParts Then
        Check dll_plan_score_parts(plan, slots(0), total, sums(0), widest(0), room)
    Else
        Check dll_plan_score_products(plan, slots(0), total, sums(0), widest(0), room)
    End If
    costs = FromDoubles(sums, room)
    largestDeviations = FromDoubles(widest, room)
End Sub

' A product's deviation after each slot. Without a product: the largest of any, unsigned.
Public Function PrvPlanGetDeviations(ByVal plan As Long, ByRef sequence As Variant, _
        Optional ByVal productNumber As Long = PRV_ALL_PRODUCTS) As Variant
    Dim slots() As Long, buffer() As Double, total As Long
    If productNumber = 0 Then Refuse "There is no product 0; products count from 1."
    If productNumber <> PRV_ALL_PRODUCTS Then productNumber = productNumber - 1
    total = ToLongs(sequence, "sequence", 1, slots)
    ReDim buffer(0 To total)
    Check dll_plan_get_deviations(Loaded(plan), slots(0), total, productNumber, buffer(0), total)
    PrvPlanGetDeviations = FromDoubles(buffer, total)
End Function

Public Function PrvPlanGetPartDeviations(ByVal plan As Long, ByRef sequence As Variant, _
        ByVal partNumber As Long) As Variant
    Dim slots() As Long, buffer() As Double, total As Long
    total = ToLongs(sequence, "sequence", 1, slots)
    ReDim buffer(0 To total)
    Check dll_plan_get_part_deviations(Loaded(plan), slots(0), total, partNumber - 1, buffer(0), total)
    PrvPlanGetPartDeviations = FromDoubles(buffer, total)
End Function

' "" if the sequence keeps every rule, or else one rule that it breaks.
Public Function PrvPlanCheckRules(ByVal plan As Long, ByRef sequence As Variant) As String
    Dim slots() As Long, total As Long, statusCode As Long
    total = ToLongs(sequence, "sequence", 1, slots)
    statusCode = dll_plan_check_rules(Loaded(plan), slots(0), total)
    If statusCode = PRV_INFEASIBLE Then PrvPlanCheckRules = LastMessage() Else Check statusCode
End Function

' The tables of the assignment form: a row for each unit, product by product, and a column a slot.
Public Sub PrvPlanGetTables(ByVal plan As Long, ByRef idealSlots As Variant, ByRef psi As Variant, _
        ByRef costs As Variant)
    Dim ideal() As Long, psiBuffer() As Double, costBuffer() As Double, side As Long
    side = PrvPlanSlotCount(plan)
    If side > PRV_MAX_TABLE_SLOTS Then
        Fail PRV_TOO_LARGE, "Tables are for plans of up to " & PRV_MAX_TABLE_SLOTS & " slots."
    End If
    ReDim ideal(0 To side)
    ReDim psiBuffer(0 To side * side)
    ReDim costBuffer(0 To side * side)
    Check dll_plan_get_tables(plan, ideal(0), psiBuffer(0), costBuffer(0), side)
    idealSlots = FromLongs(ideal, side, 1)
    psi = FromSquare(psiBuffer, side)
    costs = FromSquare(costBuffer, side)
End Sub

Public Function PrvPlanGetQuantities(ByVal plan As Long, ByRef sequence As Variant) As Variant
    Dim slots() As Long, buffer() As Long, total As Long
    total = ToLongs(sequence, "sequence", 1, slots)
    ReDim buffer(0 To total)
    Check dll_plan_get_quantities(Loaded(plan), slots(0), total, buffer(0), total)
    PrvPlanGetQuantities = FromLongs(buffer, total, 0)
End Function

' All times are in seconds, and the breaks come round daily.
Public Sub PrvPlanSetClock(ByVal plan As Long, ByVal takt As Double, ByVal shiftStart As Double, _
        Optional ByRef breakStarts As Variant, Optional ByRef breakEnds As Variant)
    Dim pauses() As Double, resumes() As Double, breakCount As Long
    breakCount = ToDoubles(breakStarts, "break starts", pauses, ANY_NUMBER)
    CheckCount ToDoubles(breakEnds, "break ends", resumes, ANY_NUMBER), breakCount, "break ends"
    Check dll_plan_set_clock(Loaded(plan), takt, shiftStart, breakCount, pauses(0), resumes(0))
End Sub

' When each slot starts and ends. All times are in one unit, on a clock that does not wrap.
Public Sub PrvSlotTimes(ByRef quantities As Variant, ByVal takt As Double, ByVal shiftStart As Double, _
        ByRef slotStarts As Variant, ByRef slotEnds As Variant, _
        Optional ByRef breakStarts As Variant, Optional ByRef breakEnds As Variant)
    Dim amounts() As Long, pauses() As Double, resumes() As Double
    Dim opening() As Double, closing() As Double, total As Long, breakCount As Long
    PrvLoad
    total = ToLongs(quantities, "quantities", 0, amounts)
    breakCount = ToDoubles(breakStarts, "break starts", pauses, ANY_NUMBER)
    CheckCount ToDoubles(breakEnds, "break ends", resumes, ANY_NUMBER), breakCount, "break ends"
    ReDim opening(0 To total)
    ReDim closing(0 To total)
    Check dll_slot_times(total, amounts(0), takt, shiftStart, breakCount, pauses(0), resumes(0), _
        opening(0), closing(0))
    slotStarts = FromDoubles(opening, total)
    slotEnds = FromDoubles(closing, total)
End Sub
