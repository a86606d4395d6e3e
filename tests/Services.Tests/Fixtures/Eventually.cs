using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Calibration.Services.Tests.Fixtures;

/// <summary>Waits for what another service does in its own time. The deadline only ends a test that has failed.</summary>
public static class Eventually
{
    public static TimeSpan Deadline { get; } = TimeSpan.FromMinutes(3);

    /// <summary>Reads until the value is accepted, and returns it.</summary>
    public static async Task<T> ReadAsync<T>(
        Func<Task<T>> read,
        Func<T, bool> accepted,
        [CallerArgumentExpression(nameof(accepted))] string what = ""
    )
    {
        var waited = Stopwatch.StartNew();
        for (var pause = 20; ; pause = Math.Min(2 * pause, 300))
        {
            var value = await read();
            if (accepted(value))
            {
                return value;
            }

            Assert.True(waited.Elapsed < Deadline, $"It never held that {what}. The last value was {value}.");
            await Task.Delay(pause);
        }
    }

    public static Task TrueAsync(
        Func<bool> condition,
        [CallerArgumentExpression(nameof(condition))] string what = ""
    ) => ReadAsync(() => Task.FromResult(condition()), held => held, what);
}
