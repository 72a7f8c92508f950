function [gains, result] = sparrow_calibrate(Y, varargin)
% SPARROW_CALIBRATE  Each sensor's complex gain, from a recording of one source at a known angle.
%
%   gains = sparrow_calibrate(beacon, 'angle', 25);
%   result = sparrow_estimate(Y, 'gains', gains);
%
% The options are those of the command "sparrow calibrate", and the second output has the fields of its JSON.
%
% See also sparrow_estimate.
  narginchk(1, Inf);
  result = call('calibrate', [with_options(Y, varargin), {'output', true}]);
  gains = result.output;
  result = rmfield(result, 'output');
end
