% Saves matrix.bin and batch.bin in each of Octave's ways, and saves again what it reads from SparrowSdp's files.
1;

function array = raw(name, shape)
  file = fopen(name);
  parts = fread(file, [2, Inf], "double", 0, "ieee-le");
  fclose(file);
  array = permute(reshape(complex(parts(1, :), parts(2, :)), fliplr(shape)), numel(shape):-1:1);
end

Y = raw("batch.bin", [3, 5, 7]);
for option = {"-v6", "-v7", "-text"}
  save(option{1}, ["octave-batch" option{1} ".mat"], "Y");
end

Y = raw("matrix.bin", [5, 7]);
title = "run";
notes = {1, "two"};
for option = {"-v4", "-v6", "-v7", "-text"}
  save(option{1}, ["octave-matrix" option{1} ".mat"], "title", "Y");
end
save("-text", "octave-cell.txt", "notes", "Y");
csvwrite("octave-csvwrite.csv", Y, "precision", 17);
dlmwrite("octave-dlmwrite.txt", Y, "delimiter", "\t", "precision", 17);
dlmwrite("octave-blanks.txt", Y, "delimiter", " ", "precision", 17, "newline", "pc");
Y = sparse(Y);
for option = {"-v6", "-v7", "-text"}
  save(option{1}, ["octave-sparse" option{1} ".mat"], "Y");
end

Y = load("ours.mat").Y;
save("-v6", "back-octave-mat.mat", "Y");
Y = csvread("ours.csv");
save("-v6", "back-octave-csv.mat", "Y");
