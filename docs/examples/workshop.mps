* Maximise 3 chairs + 2 tables + 5, with limited wood and labour.
NAME workshop
OBJSENSE MAX
ROWS
 N profit
 L wood
 L labour
COLUMNS
 chairs profit 3 wood 1
 chairs labour 1
 tables profit 2 wood 1
 tables labour 3
RHS
 rhs wood 4 labour 9
 rhs profit -5
BOUNDS
 UP bound chairs 3
ENDATA
