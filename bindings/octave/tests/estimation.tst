% Run with: test tests/estimation.tst. The comparisons with the tool need sparrow on the PATH.

%!shared Y, t, y
%! randn('state', 1);
%! Y = exp(1i * pi * (0:7)' * sind([-20 25])) * complex(randn(2, 60), randn(2, 60)) + 0.1 * complex(randn(8, 60), randn(8, 60));
%! t = (0:199) / 1000;
%! y = cos(2 * pi * 120 * t) + 0.5 * cos(2 * pi * 50 * t) + 0.05 * randn(1, 200);

%!function result = tool(command, data, options)
%!  file = [tempname() '.mat'];
%!  save('-v7', file, 'data');
%!  [status, json] = system(sprintf('sparrow %s %s --json %s', command, file, options));
%!  delete(file);
%!  assert(status, 0);
%!  result = jsondecode(json);
%!endfunction

%!test
%! ours = sparrow_estimate(Y, 'spacing', 0.04, 'frequency', 4000, 'speed', 343, 'NoisePower', 0.02, 'channels', [1:3 5 8]);
%! theirs = tool('estimate', Y, '--spacing 0.04 --frequency 4000 --speed 343 --noise-power 0.02 --channels 1-3,5,8');
%! assert(fieldnames(ours), fieldnames(theirs));
%! assert(ours.sources, theirs.sources, 1e-6);

%!assert(sparrow_spectrum(y, 'rate', 1000).lines, tool('spectrum', y, '--rate 1000').lines, 1e-6)
%!assert([sparrow_spectrum(y, 'time', t).lines.frequency], [120 50], 0.1)
%!assert(sort([sparrow_estimate(single(Y), struct('no_refine', false, 'lambda', [])).sources.angle]), [-20 25], 0.1)
%!assert(size(sparrow_estimate(Y, 'signals', true).signals), [2 60])
%!assert(isempty([sparrow_estimate(complex(randn(4, 100), randn(4, 100))).sources.angle]))

%!test
%! gains = exp(1i * (1:8)' .^ 2);
%! measured = sparrow_calibrate(gains * Y(1, :), 'angle', 0);
%! assert(sort([sparrow_estimate(gains .* Y, 'gains', measured).sources.angle]), [-20 25], 0.1);

%!warning <no trustworthy answer for 1 of 3 frames>
%! frames = sparrow_estimate(cat(3, Y, NaN(8, 60), conj(Y)), 'frame_axis', 'last');
%! assert(sort([frames(3).sources.angle]), [-25 20], 0.1);
%! assert(isempty([frames(2).sources.angle]) && ~isempty(frames(2).error));

%!error <Did you mean 'spacing'> sparrow_estimate(Y, 'spcing', 1)
%!error id=sparrow:input sparrow_estimate(Y, 'spacing', -1)
%!error <come in pairs> sparrow_estimate(Y, 'spacing')
%!error <not a cell> sparrow_estimate({Y})
%!error <not a function_handle> sparrow_estimate(Y, 'spacing', @sin)
%!error <4 axes> sparrow_estimate(ones(2, 2, 2, 2))
%!error <empty> sparrow_estimate([])
%!error <not finite> sparrow_estimate([1i 2; Inf 3])
%!error <one length> sparrow_spectrum(y, 'time', t(2:end))

%!test
%! % The engine outlives the MEX function that loaded it.
%! clear gateway sparrow_estimate call
%! assert(numel(sparrow_estimate(Y).sources), 2);
