using CsCheck;

namespace Gait.Firmware.Tests;

internal static class Seeded
{
    /// <summary>The same cases on every run. CsCheck's own seed fixes the first case only, so the generator is driven from here.</summary>
    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(1, 20_260_302);
        for (int i = 0; i < count; i++)
        {
            yield return generator.Generate(random, null, out _);
        }
    }
}
