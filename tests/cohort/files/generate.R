# Writes the files that no Python library can. Needs R's haven package.
# Run it in this folder. The subjects are made up, and are those of SUBJECTS in ../writers.py.

subjects <- data.frame(
  t = c(31, 59.5, 0, 366), e = c(1, 0, 1, 0), g = c("Drug A", "Contrôle", "Drug A", "Contrôle"),
  start = as.Date(c("2020-01-01", "2020-02-13", "1968-12-31", "2020-02-28"))
)
subjects$end <- subjects$start + floor(subjects$t)
haven::write_sas(subjects, "subjects.sas7bdat")
system("gzip -9nf subjects.sas7bdat")

subjects$note <- c('said "no", twice', NA, "", "a b")
write.table(subjects, "write-table.txt")
write.table(subjects, "write-table-tabs.txt", sep = "\t", quote = FALSE)
write.table(subjects, "write-table-commas.txt", sep = ",")
write.csv2(subjects, "write-csv2.txt")
