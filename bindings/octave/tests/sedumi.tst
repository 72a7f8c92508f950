% Run with: test tests/sedumi.tst

%!shared quiet
%! quiet.fid = 0;

%!test
%! % Every real cone, with A either way round, against the conditions of optimality.
%! randn('state', 1);
%! inside = [0; 1; 1; 2; 1; 0; 1; 2; 1; vec(eye(3))];
%! A = randn(6, 18);
%! b = A * inside;
%! c = inside + sum(A)';
%! K = struct('f', 1, 'l', 2, 'q', 3, 'r', 3, 's', 3, 'notes', 'of a modelling tool', 'scomplex', []);
%! [x, y, info] = sparrow_sedumi(sparse(A'), b', sparse(c), K, quiet);
%! assert([info.pinf, info.dinf, info.numerr, info.feasratio], [0 0 0 1]);
%! assert([A * x; c' * x; c(1)], [b; b' * y; A(:, 1)' * y], 1e-6);
%! for v = [x, c - A' * y]
%!   S = reshape(v(10:end), 3, 3);
%!   assert(min([v(2:3); v(4) - norm(v(5:6)); v(7); 2 * v(7) * v(8) - v(9) ^ 2; eig(S + S')]) > -1e-6);
%! end
%! assert(sparrow_sedumi(A, b, c, K, quiet), x, 1e-6);

%!test
%! C = [1, 3 - 4i; 3 + 4i, 1];
%! [x, y] = sparrow_sedumi(vec(eye(2))', 1, sparse(C(:)), struct('s', 2, 'scomplex', 1), quiet);
%! assert([x; y], [0.5; -0.3 - 0.4i; -0.3 + 0.4i; 0.5; -4], 1e-6);

%!test
%! [~, y, info] = sparrow_sedumi([1 1], -1, [1; 1], [], quiet);
%! assert([y, info.pinf, info.dinf, info.feasratio], [-1 1 0 -1], 1e-7);
%! [x, ~, info] = sparrow_sedumi([1 -1], 0, [-1; 0], struct('l', 2), quiet);
%! assert([x', info.pinf, info.dinf], [1 1 0 1], 1e-7);

%!test
%! % The short forms, for feasibility.
%! x = sparrow_sedumi([1 1 1], 3, struct('l', 3), quiet);
%! assert(abs(sum(x) - 3) < 1e-7 && all(x >= 0));
%! evalc('[~, y] = sparrow_sedumi([1 -1], [3; -2]);');
%! assert(y > 2 - 1e-7 && y < 3 + 1e-7);

%!assert(sparrow_sedumi([1 0; 1 1], [3; 1], [1; 1], [], quiet), [2; 1], 1e-7)

%!warning <best iterate>
%! [~, ~, info] = sparrow_sedumi([1 2 3], 1, [3 1 2], struct('q', 3), struct('fid', 0, 'maxiter', 1, 'alg', 2));
%! assert([info.iter, info.numerr], [1 2]);

%!test
%! assert(evalc('sparrow_sedumi([1 1], 1, [1 2], [], quiet);'), '');
%! assert(any(strfind(evalc('sparrow_sedumi([1 1], 1, [1 2]);'), 'primal objective')));
%! file = tempname();
%! fid = fopen(file, 'w');
%! sparrow_sedumi([1 1], 1, [1 2], [], struct('fid', fid));
%! fclose(fid);
%! assert(any(strfind(fileread(file), 'primal objective')));
%! delete(file);

%!error <K describes 3 entries> sparrow_sedumi([1 1], 1, [1 2], struct('l', 3))
%!error <one struct> sparrow_sedumi([1 1], 1, [1 2], 2)
%!error <'K.l' must be an array> sparrow_sedumi([1 1], 1, [1 2], struct('l', 'two'))
%!error <pars.eps> sparrow_sedumi([1 1], 1, [1 2], [], struct('eps', -1))
%!error <not finite> sparrow_sedumi([1 NaN], 1, [1 2])
