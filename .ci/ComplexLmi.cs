// check-packages runs this in a new console project that references SparrowSdp.Sdp alone.
// The least t with tI − C ⪰ 0 is C's largest eigenvalue, 1 + |3 + 4i|, and the multiplier projects on its eigenvector.
using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SparrowSdp.Sdp;
using static SparrowSdp.Sdp.Expression;

var c = Matrix<Complex>.Build.DenseOfArray(new Complex[,] { { 1, new(3, -4) }, { new(3, 4), 1 } });

var model = new Model();
var t = model.Real();
var bound = model.Psd(t * Identity(2) - c);
model.Minimize(t);
var solution = model.Solve();

var corner = solution.Dual(bound)[0, 1];
Console.WriteLine($"{solution.Status}: t = {solution.Objective:F6}, Z[0, 1] = {corner:F6}");
bool right = Math.Abs(solution.Objective - 6) < 1e-6 && (corner - new Complex(0.3, -0.4)).Magnitude < 1e-6;
return solution.Status == SolveStatus.Optimal && right ? 0 : 1;
