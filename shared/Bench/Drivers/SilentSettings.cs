using System.Diagnostics.CodeAnalysis;
using Calibration.Bench.Links;

namespace Calibration.Bench.Drivers;

/// <summary>Settings on an instrument that does not answer them: its error queue is read, and so is the setting.</summary>
internal sealed class SilentSettings(TextConversation talk, Func<string?> nextError)
{
    /// <summary>Empties the error queue, and gives what it held. The longest queue holds twenty.</summary>
    public List<string> Drain()
    {
        var errors = new List<string>();
        while (nextError() is { } error)
        {
            errors.Add(error);
            if (errors.Count > 25)
            {
                throw Reply.Refused(error);
            }
        }

        return errors;
    }

    /// <summary>Fails if the instrument has queued an error.</summary>
    public void Check(string after)
    {
        if (Drain() is [_, ..] errors)
        {
            throw new BenchException(
                Fault.Instrument,
                "setting.refused",
                talk.Address,
                after,
                string.Join("; ", errors)
            );
        }
    }

    /// <summary>Sends a setting. One that was lost with a link, and so was neither taken nor refused, is sent once more.</summary>
    public void Set(string command, Func<bool>? taken = null)
    {
        // An old entry would be blamed on this command.
        Drain();
        for (var attempt = 0; attempt < 2; attempt++)
        {
            talk.Tell(command);
            Check(command);
            if (taken?.Invoke() ?? true)
            {
                return;
            }
        }

        throw new BenchException(Fault.Instrument, "setting.not_taken", talk.Address, command);
    }

    /// <summary>Whether a set point reads back as sent, to the last digit that the instrument shows.</summary>
    public static bool Shows(decimal shown, decimal sent) =>
        Math.Abs(shown - sent) <= new decimal(1, 0, 0, false, shown.Scale);

    /// <summary>Fails unless the instrument still has the unit that it was given: someone can change that on the front panel.</summary>
    public void RequireUnit([NotNull] string? expected, string found)
    {
        if (expected is null || !found.Is(expected))
        {
            throw new BenchException(Fault.Instrument, "setting.unit_changed", talk.Address, expected, found);
        }
    }
}
