function sparrow_build()
% SPARROW_BUILD  Builds the library and the MEX function. Run it once, in a checkout of the whole repository.
%
% It needs the .NET SDK and a C compiler, and in Octave mkoctfile (Debian's octave-dev). Afterwards this folder needs none of
% them, and can be copied anywhere.
  here = fileparts(mfilename('fullpath'));
  native = fullfile(here, '..', '..', 'src', 'Native');
  folder = fullfile(here, 'private');
  if system(['sh ' quoted(fullfile(native, 'build')) ' ' quoted(folder)]) ~= 0
    error('sparrow:failed', 'The library could not be built. The reason is above.');
  end

  % The loader becomes a part of the MEX function, and finds the engines beside it. Paths are relative, since Octave's mex
  % does not quote them.
  before = cd(folder);
  restore = onCleanup(@() cd(before));
  sources = {'gateway.c', '../../../src/Native/loader.c', '-I.', '-ldl'};
  if exist('OCTAVE_VERSION', 'builtin')
    if mex(sources{:}) ~= 0
      error('sparrow:failed', 'The MEX function could not be compiled. The reason is above.');
    end
  else
    mex('-R2017b', sources{:}, '-lut');
  end
end

function word = quoted(path)
  word = ['''' strrep(path, '''', '''\''''') ''''];
end
