namespace Calibration.Bench.Links;

/// <summary>An instrument's link, with the time that a reply may take.</summary>
/// <param name="Link">The link.</param>
/// <param name="Clock">The clock by which a reply is late.</param>
/// <param name="Timeout">How long a reply may take.</param>
/// <param name="Terminator">What ends a text command, if not the driver's own choice.</param>
public sealed record Wire(ILink Link, BenchClock Clock, TimeSpan Timeout, string? Terminator = null);

/// <summary>A harmless query whose reply can be told from that of every other.</summary>
internal sealed record Marker(Func<byte[]> Request, Func<byte[], bool> IsReply);

/// <summary>
/// Requests and replies on one link, one at a time. After a timeout, a damaged or unrequested reply or a new connection,
/// it sends a marker and discards all that comes before the marker's reply. Draining or reconnecting would not do: on a
/// serial line, or behind a serial server, the late reply may come afterwards. Two markers take turns, so that a marker's
/// own late reply cannot be taken for the next one's.
/// </summary>
internal sealed class Conversation(Wire wire, Framing framing, Func<byte[], string> show, Marker first, Marker second)
{
    private const int Attempts = 3;
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(20);
    private readonly byte[] chunk = new byte[512];
    private byte[] received = [];
    private bool inStep;
    private bool secondIsNext;

    public string Address => wire.Link.Address;

    /// <summary>How often the link has failed, so that a command may have been lost.</summary>
    public int Interruptions { get; private set; }

    /// <summary>Frames that answer nothing, such as echoes.</summary>
    public Func<byte[], bool> Ignore { get; set; } = _ => false;

    /// <summary>Sees each reply to the first marker, and may refuse it.</summary>
    public Action<byte[]> Identified { get; set; } = _ => { };

    /// <summary>Sends a command that has no reply. It goes out even when replies are lost, as a vent must.</summary>
    public void Tell(byte[] command) => Try(Attempts, () =>
        {
            wire.Link.Open();
            NoteUnrequested();
            wire.Link.Write(command);
            return true;
        });

    /// <summary>Sends a request and reads its reply. One that is safe to repeat is tried three times.</summary>
    public T Ask<T>(Func<byte[]> request, Func<byte[], T> read, TimeSpan longer = default, bool repeatable = true) =>
        Try(repeatable ? Attempts : 1, () =>
        {
            wire.Link.Open();
            NoteUnrequested();
            if (!inStep)
            {
                Mark();
            }

            return read(
                Exchange(
                    request(),
                    frame => !first.IsReply(frame) && !second.IsReply(frame),
                    wire.Timeout + longer,
                    strict: true
                )
            );
        });

    /// <summary>Sends both markers, and gives their replies.</summary>
    public (byte[] First, byte[] Second) Greet() => Try(Attempts, () =>
        {
            wire.Link.Open();
            if (secondIsNext)
            {
                Mark();
            }

            return (Mark(), Mark());
        });

    private byte[] Mark()
    {
        inStep = false;
        var marker = secondIsNext ? second : first;
        var reply = Exchange(marker.Request(), marker.IsReply, wire.Timeout, strict: false);
        if (!secondIsNext)
        {
            Identified(reply);
        }

        (inStep, secondIsNext) = (true, !secondIsNext);
        return reply;
    }

    private byte[] Exchange(byte[] request, Func<byte[], bool> wanted, TimeSpan timeout, bool strict)
    {
        var deadline = wire.Clock.Elapsed + timeout;
        wire.Link.Write(request);
        byte[]? other = null;
        do
        {
            Receive(Slice);
            while (Take() is { Length: > 0 } cut)
            {
                if (cut.Damaged && strict)
                {
                    throw new BenchException(Fault.Garbled, "link.damaged", Address);
                }

                if (cut.Frame is { } frame && !Ignore(frame) && wanted(frame))
                {
                    return frame;
                }

                other = cut.Frame ?? other;
            }
        } while (wire.Clock.Elapsed < deadline);

        // A peer that was switched off leaves a connection that never fails, so a silent marker also gets a new one.
        if (!strict)
        {
            wire.Link.Close();
        }

        throw other is null
            ? new BenchException(Fault.Link, "link.silent", Address, show(request), timeout.TotalSeconds)
            : new BenchException(Fault.Link, "link.other", Address, show(request), show(other));
    }

    private void NoteUnrequested()
    {
        Receive(TimeSpan.Zero);
        while (Take() is { Length: > 0 } cut)
        {
            inStep &= !cut.Damaged && (cut.Frame is null || Ignore(cut.Frame));
        }

        inStep &= received.Length == 0;
    }

    private void Receive(TimeSpan wait) => received = [.. received, .. chunk.AsSpan(0, wire.Link.Read(chunk, wait))];

    private Cut Take()
    {
        var cut = framing(received);
        received = received[cut.Length..];
        return cut;
    }

    private T Try<T>(int attempts, Func<T> operation)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return operation();
            }
            catch (IOException failure)
            {
                (inStep, received) = (false, []);
                Interruptions++;
                wire.Link.Close();
                if (attempt == attempts)
                {
                    throw new BenchException(Fault.Link, "link.broken", Address, failure.Message);
                }

                wire.Clock.Sleep(TimeSpan.FromMilliseconds(200), CancellationToken.None);
            }
            catch (BenchException failure) when (failure.Fault is Fault.Link or Fault.Garbled)
            {
                (inStep, received) = (false, []);
                Interruptions++;
                if (attempt == attempts)
                {
                    throw;
                }
            }
        }
    }
}
