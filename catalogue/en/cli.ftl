error = error: { $text }
help = help: { $text }
warning = warning: { $text }
note = note: { $text }
threads_not_set = the number of threads could not be set: { $cause }
not_printed = the table could not be printed: { $cause }
    .remedy = check the disk's free space
no_problem = no problem was found
has_problems = has { COUNT($count, "problem", "problems") }
correct_them = correct them
correct_and_check_again = correct them and check again, since one hides what is read after it
is_there_already = is there already
    .remedy = choose a new folder
cv_may_be_percent = a CV of { $cv } is { $percent }%; if you meant { $cv }%, divide it by 100
write_a_pair = write two parts joined by =
write_a_number = write a number after =
write_a_span = write two numbers joined by a colon
write_a_part = write it as 3/10, counting from 1
write_a_size = write a whole number from 1, or REGION=N
write_four_numbers = write four numbers joined by commas
compared_layer = the compared layer
map_site_column = rename the column, or map it with --site-columns { $name }=HEADING
read = read: { $text }
holds_no_file = holds no file
    .remedy = check that it is the right folder
files_not_read = { COUNT($count, "file", "files") } cannot be read
    .remedy = see the help under each
strata_are_no_subregions = only haul-out counts have subregions, so other surveys are shown by region; their strata are in the tables that --out writes
