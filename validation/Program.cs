using System.CommandLine;

var root = new RootCommand("Checks SparrowSdp against published results and times it beside other solvers.");
return root.Parse(args).Invoke();
