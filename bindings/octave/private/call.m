function [result, log] = call(command, pairs, to_screen)
% Runs a command of the library on a cell of names and values. Gives its JSON and its arrays as one struct.
  if nargin < 3
    to_screen = true;
  end
  if ~exist(fullfile(fileparts(mfilename('fullpath')), ['gateway.' mexext]), 'file')
    error('sparrow:failed', 'SparrowSdp is not built yet. Run sparrow_build.');
  end
  for k = 1:2:numel(pairs)
    pairs{k + 1} = plain(pairs{k}, pairs{k + 1});
  end

  [status, json, warnings, message, arrays, log] = gateway(command, to_screen, pairs{:});
  if ~isempty(message)
    kinds = {'input', 'cancelled', 'failed'};  % The statuses 2 to 4 of sparrow_sdp.h.
    error(['sparrow:' kinds{status - 1}], '%s', message);
  end
  for sentence = regexp(warnings, '[^\n]+', 'match')
    warning('sparrow:warning', '%s', sentence{1});
  end

  result = tidy(jsondecode(json));
  for name = fieldnames(arrays)'
    result.(name{1}) = arrays.(name{1});
  end
end

function value = plain(name, value)
% The value as the gateway takes it: text, one logical, or doubles.
  if isa(value, 'string')
    value = cellstr(value);
  end
  if iscellstr(value) && ~isempty(value)
    value = strjoin(value(:)', ',');
  end
  if isnumeric(value) || (islogical(value) && (~isscalar(value) || issparse(value)))
    value = double(value);
  elseif ~islogical(value) && ~(ischar(value) && size(value, 1) <= 1)
    error('sparrow:input', '''%s'' must be numbers or one line of text, not a %s array.', name, class(value));
  end
end

function result = tidy(result)
% Makes [result.sources.angle] and result(k).sources work even if there is no source, or a frame has failed.
  if iscell(result)
    frames = result;
    result = struct();
    for k = 1:numel(frames)
      for name = fieldnames(frames{k})'
        result(k, 1).(name{1}) = frames{k}.(name{1});
      end
    end
  end
  lists.sources = {'angle'; 'azimuth'; 'elevation'; 'frequency'; 'power'};
  lists.lines = {'frequency'; 'amplitude'; 'phase'};
  for name = fieldnames(lists)'
    if isfield(result, name{1})
      fields = lists.(name{1});
      [result(cellfun('isempty', {result.(name{1})})).(name{1})] = deal(cell2struct(cell(numel(fields), 0), fields, 1));
    end
  end
end
