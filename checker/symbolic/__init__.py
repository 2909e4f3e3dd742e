"""SAT encodings of "some formula on n variables does this", with a variable for each possible clause."""
