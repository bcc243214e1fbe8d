// Times what needs internal access. The benchmark scripts beside this folder run it and read its
// CSV. The first argument names a topic, whose class <Topic>Benchmark takes the others in its Run
// method.
var run = Type.GetType($"LinkageSig.Benchmarks.{args[0]}Benchmark", throwOnError: true)!
    .GetMethod("Run")!;
Console.WriteLine("Case,Seconds");
foreach (
    (string name, double seconds) in (IEnumerable<(string, double)>)run.Invoke(null, [args[1..]])!
)
{
    Console.WriteLine(FormattableString.Invariant($"{name},{seconds}"));
}
