' Line rules. Rules and families count from 1. rulePriority is PRV_HARD, 1 to 9, or PRV_WITH_LEVELLING.

' members is a list of product numbers.
Public Sub PrvPlanAddRatio(ByVal plan As Long, ByRef members As Variant, ByVal least As Double, _
        ByVal most As Double, ByVal span As Double, Optional ByVal rulePriority As Long = PRV_HARD, _
        Optional ByVal ruleWeight As Double = 1)
    Dim buffer() As Long, total As Long
    total = ToLongs(members, "members", 1, buffer)
    Check dll_plan_add_ratio(Loaded(plan), buffer(0), total, WholeNumber(least, "least"), _
        WholeNumber(most, "most"), WholeNumber(span, "span"), rulePriority, ruleWeight)
End Sub

Public Sub PrvPlanAddRun(ByVal plan As Long, ByRef members As Variant, ByVal shortest As Double, _
        Optional ByVal longest As Double = PRV_MAX_SLOTS, Optional ByVal rulePriority As Long = PRV_HARD, _
        Optional ByVal ruleWeight As Double = 1)
    Dim buffer() As Long, total As Long
    total = ToLongs(members, "members", 1, buffer)
    Check dll_plan_add_run(Loaded(plan), buffer(0), total, WholeNumber(shortest, "shortest run"), _
        WholeNumber(longest, "longest run"), rulePriority, ruleWeight)
End Sub

' families has each product's number. costs has a row for each family left and a column for each family
' entered, and a blank in it is 0. Without it, each change of family costs 1.
Public Sub PrvPlanAddChangeovers(ByVal plan As Long, ByRef families As Variant, ByVal allowance As Double, _
        Optional ByVal rulePriority As Long = PRV_HARD, Optional ByVal ruleWeight As Double = 1, _
        Optional ByRef costs As Variant)
    Dim buffer() As Long, flat() As Double, familyCount As Long
    familyCount = ToFamilies(plan, families, buffer)
    If IsLeftOut(costs) Then
        Check dll_plan_add_changeovers_null(plan, buffer(0), familyCount, 0, allowance, rulePriority, _
            ruleWeight)
    Else
        familyCount = ToStepCosts(costs, flat)
        Check dll_plan_add_changeovers(plan, buffer(0), familyCount, flat(0), allowance, rulePriority, _
            ruleWeight)
    End If
End Sub

' The line stands for this many seconds, times the cost of each step.
Public Sub PrvPlanAddChangeoverTimes(ByVal plan As Long, ByRef families As Variant, _
        ByVal seconds As Double, Optional ByRef costs As Variant)
    Dim buffer() As Long, flat() As Double, familyCount As Long
    familyCount = ToFamilies(plan, families, buffer)
    If IsLeftOut(costs) Then
        Check dll_plan_add_changeover_times_null(plan, buffer(0), familyCount, 0, seconds)
    Else
        familyCount = ToStepCosts(costs, flat)
        Check dll_plan_add_changeover_times(plan, buffer(0), familyCount, flat(0), seconds)
    End If
End Sub

' Gives the highest family.
Private Function ToFamilies(ByVal plan As Long, ByRef families As Variant, ByRef buffer() As Long) As Long
    Dim total As Long, at As Long, highest As Long
    total = ToLongs(families, "families", 1, buffer)
    CheckCount total, PrvPlanProductCount(plan), "families"
    For at = 0 To total - 1
        highest = Between(buffer(at), highest, PRV_MAX_PRODUCTS - 1)
    Next at
    ToFamilies = highest + 1
End Function

' Gives the number of families.
Private Function ToStepCosts(ByRef costs As Variant, ByRef flat() As Double) As Long
    Dim grid As CellGrid
    ReadGrid costs, "changeover costs", grid
    If grid.RowCount <> grid.ColumnCount Or grid.RowCount > PRV_MAX_FAMILIES Then
        Refuse Subject(grid) & " must be square, with up to " & PRV_MAX_FAMILIES & " rows."
    End If
    ReadFirst NewSheet(grid, False, False, False, False), grid.RowCount, grid.RowCount, PRV_MEASURE_ANY, _
        0, flat, 0
    ToStepCosts = grid.RowCount
End Function

Public Sub PrvPlanSetPrevious(ByVal plan As Long, ByRef previousProducts As Variant)
    Dim buffer() As Long, total As Long
    total = ToLongs(previousProducts, "previous products", 1, buffer)
    Check dll_plan_set_previous(Loaded(plan), buffer(0), total)
End Sub

Public Sub PrvPlanSetLineRuleName(ByVal plan As Long, ByVal ruleNumber As Long, ByVal ruleName As String)
    Dim buffer() As Byte
    ToUtf8 ruleName, buffer
    Check dll_plan_set_line_rule_name(Loaded(plan), ruleNumber - 1, buffer(0))
End Sub

Public Function PrvPlanLineRuleCount(ByVal plan As Long) As Long
    Dim ruleCount As Long
    Check dll_plan_get_line_rule_count(Loaded(plan), ruleCount)
    PrvPlanLineRuleCount = ruleCount
End Function

Public Sub PrvPlanClearLineRules(ByVal plan As Long)
    Check dll_plan_clear_line_rules(Loaded(plan))
End Sub

Public Sub PrvPlanSetEffort(ByVal plan As Long, ByVal effort As Double)
    Check dll_plan_set_effort(Loaded(plan), effort)
End Sub

' After a solve has raised an error because its search did not keep the hard line rules.
Public Function PrvPlanGetNearestMiss(ByVal plan As Long, Optional ByRef cost As Double) As Variant
    Dim buffer() As Long, total As Long
    total = PrvPlanSlotCount(plan)
    ReDim buffer(0 To total)
    Check dll_plan_get_nearest_miss(plan, buffer(0), total, cost)
    PrvPlanGetNearestMiss = FromLongs(buffer, total, 1)
End Function

Public Sub PrvPlanGetPriorityBound(ByVal plan As Long, ByVal rulePriority As Long, ByRef breach As Double, _
        ByRef lowerBound As Double)
    Check dll_plan_get_priority_bound(Loaded(plan), rulePriority, breach, lowerBound)
End Sub

Public Function PrvPlanScoreLineRules(ByVal plan As Long, ByRef sequence As Variant) As Variant
    Dim slots() As Long, buffer() As Double, total As Long, room As Long
    total = ToLongs(sequence, "sequence", 1, slots)
    room = PrvPlanLineRuleCount(plan)
    ReDim buffer(0 To room)
    Check dll_plan_score_line_rules(plan, slots(0), total, buffer(0), room)
    PrvPlanScoreLineRules = FromDoubles(buffer, room)
End Function

Public Function PrvPlanGetBreaches(ByVal plan As Long, ByRef sequence As Variant, _
        ByVal ruleNumber As Long) As Variant
    Dim slots() As Long, buffer() As Double, total As Long
    total = ToLongs(sequence, "sequence", 1, slots)
    ReDim buffer(0 To total)
    Check dll_plan_get_breaches(Loaded(plan), slots(0), total, ruleNumber - 1, buffer(0), total)
    PrvPlanGetBreaches = FromDoubles(buffer, total)
End Function

' A row for each point: its changeovers, its cost, its largest deviation, and whether it is proven.
' Without families, each product is one.
Public Function PrvPlanGetTradeoff(ByVal plan As Long, ByVal mostPoints As Long, _
        Optional ByRef families As Variant) As Variant
    Dim changeovers(0 To PRV_MAX_TRADEOFF_POINTS) As Long, costs(0 To PRV_MAX_TRADEOFF_POINTS) As Double
    Dim proven(0 To PRV_MAX_TRADEOFF_POINTS) As Long, widest(0 To PRV_MAX_TRADEOFF_POINTS) As Double
    Dim buffer() As Long, result() As Variant, total As Long, at As Long
    If IsLeftOut(families) Then
        Check dll_plan_get_tradeoff_null(Loaded(plan), 0, changeovers(0), costs(0), widest(0), proven(0), _
            mostPoints, total)
    Else
        ToFamilies plan, families, buffer
        Check dll_plan_get_tradeoff(plan, buffer(0), changeovers(0), costs(0), widest(0), proven(0), _
            mostPoints, total)
    End If
    ReDim result(1 To total, 1 To 4)
    For at = 1 To total
        result(at, 1) = changeovers(at - 1)
        result(at, 2) = costs(at - 1)
        result(at, 3) = widest(at - 1)
        result(at, 4) = (proven(at - 1) <> 0)
    Next at
    PrvPlanGetTradeoff = result
End Function
