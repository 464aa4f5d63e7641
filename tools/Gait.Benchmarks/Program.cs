using Gait.Benchmarks;
using Gait.Testing;

IBenchmark[] benchmarks =
[
    .. typeof(IBenchmark).Assembly.GetTypes()
        .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
        .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
        .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal),
];

if (benchmarks.FirstOrDefault(benchmark => benchmark.Name == args.FirstOrDefault()) is not { } chosen)
{
    Console.Error.WriteLine("usage: dotnet run --project tools/Gait.Benchmarks -- NAME [--save]");
    foreach (IBenchmark benchmark in benchmarks)
    {
        Console.Error.WriteLine($"  {benchmark.Name,-18} {benchmark.Description}");
    }

    return 2;
}

if (!args.Contains("--save"))
{
    await chosen.RunAsync(args[1..]);
    return 0;
}

string[] words = [.. args.Where(word => word != "--save")];
TextWriter console = Console.Out;
using var printed = new StringWriter();
Console.SetOut(printed);
await chosen.RunAsync(words[1..]);
Console.SetOut(console);
Console.Write(printed);
BenchmarkResults.Save(chosen.Name, chosen.Description, words, printed.ToString());
return 0;
