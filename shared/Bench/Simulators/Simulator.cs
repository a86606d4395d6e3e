using Calibration.Bench.Links;

namespace Calibration.Bench.Simulators;

/// <summary>What can happen to a reply on any wire.</summary>
public enum WireFault
{
    /// <summary>It arrives a byte at a time.</summary>
    Split,

    /// <summary>It arrives after the timeout, just before the next reply, even on a new connection.</summary>
    Late,

    /// <summary>It never arrives.</summary>
    Lost,

    /// <summary>Half of it arrives, and then the link breaks.</summary>
    Dropped,

    /// <summary>It arrives with a wrong byte.</summary>
    Damaged,
}

/// <summary>An instrument at the far end of a wire. It shares only the framing with its driver.</summary>
public abstract class Simulator(SimulatedClock clock)
{
    private readonly Lock gate = new();
    private readonly List<(WireFault Fault, string Request)> faults = [];
    private byte[] late = [];

    /// <summary>A fault: it obeys, and answers nothing.</summary>
    public bool Mute { get; set; }

    /// <summary>Lets a fault befall the reply to the next request that is a text, or that holds some bytes in hexadecimal.</summary>
    public void Inject(WireFault fault, string request)
    {
        lock (gate)
        {
            faults.Add((fault, request));
        }
    }

    /// <summary>What it sends back for some whole requests, with no wire between.</summary>
    public byte[] Respond(byte[] requests)
    {
        var (sent, unread) = (new List<byte>(), new MemoryStream(requests));
        Serve(buffer => unread.Read(buffer), sent.AddRange);
        return [.. sent];
    }

    /// <summary>Answers one connection until <paramref name="read"/> gives 0. True if it was the simulator that broke the link.</summary>
    internal bool Serve(Func<byte[], int> read, Action<byte[]> write)
    {
        var (chunk, received) = (new byte[512], Array.Empty<byte>());
        while (read(chunk) is > 0 and var count)
        {
            received = [.. received, .. chunk.AsSpan(0, count)];
            while (NextRequest(received) is { Length: > 0 } cut)
            {
                received = received[cut.Length..];
                if (cut.Frame is { } request && !Handle(request, write))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Finds the first request in the bytes received.</summary>
    protected abstract Cut NextRequest(ReadOnlySpan<byte> received);

    /// <summary>Obeys a request, and gives the reply if it has one.</summary>
    protected abstract byte[]? Answer(byte[] request);

    /// <summary>Which byte of a reply the noise hits.</summary>
    protected virtual int DamagedAt(byte[] reply) => Math.Max(0, reply.Length - 4);

    /// <summary>A request as text.</summary>
    protected virtual string Show(byte[] request) => Lines.Hex(request);

    /// <summary>Lets the time pass in which the driver waits for a reply that does not come.</summary>
    protected void KeepWaiting() => clock.Skip(TimeSpan.FromSeconds(45));

    private bool Handle(byte[] request, Action<byte[]> write)
    {
        lock (gate)
        {
            if (Answer(request) is not { } reply)
            {
                return true;
            }

            var index = faults.FindIndex(planned =>
                this is TextSimulator
                    ? Show(request) == planned.Request
                    : Show(request).Contains(planned.Request, StringComparison.Ordinal)
            );
            WireFault? injected = index < 0 ? null : faults[index].Fault;
            var fault = Mute ? WireFault.Lost : injected;
            if (index >= 0)
            {
                faults.RemoveAt(index);
            }

            if (fault is WireFault.Late or WireFault.Lost)
            {
                late = fault == WireFault.Late ? [.. late, .. reply] : late;
                KeepWaiting();
                return true;
            }

            if (fault == WireFault.Damaged)
            {
                reply[DamagedAt(reply)] ^= 0x80;
            }

            byte[] bytes = [.. late, .. fault == WireFault.Dropped ? reply[..(reply.Length / 2)] : reply];
            late = [];
            foreach (var piece in bytes.Chunk(fault == WireFault.Split ? 1 : Math.Max(1, bytes.Length)))
            {
                write(piece);
                if (fault == WireFault.Split)
                {
                    Thread.Sleep(1);
                }
            }

            return fault != WireFault.Dropped;
        }
    }

    /// <summary>A serial line cannot break, so there a dropped link is a silence.</summary>
    internal void FallSilent() => KeepWaiting();
}

/// <summary>An instrument that speaks in lines of text.</summary>
public abstract class TextSimulator(SimulatedClock clock, string terminator) : Simulator(clock)
{
    /// <summary>What ends a reply.</summary>
    protected string Terminator { get; } = terminator;

    /// <summary>A fault: the reply that it gives instead of every reading.</summary>
    public string? InsteadOfReading { get; set; }

    /// <inheritdoc/>
    protected override Cut NextRequest(ReadOnlySpan<byte> received) => Lines.Next(received);

    /// <inheritdoc/>
    protected override string Show(byte[] request) => Lines.Text(request);

    /// <inheritdoc/>
    protected override byte[]? Answer(byte[] request) =>
        Answer(System.Text.Encoding.Latin1.GetString(request)) is { } line ? Lines.Bytes(line + Terminator) : null;

    /// <summary>Obeys a line, and gives the reply if it has one.</summary>
    protected abstract string? Answer(string line);

    /// <summary>A command's word in upper case, and what follows it.</summary>
    protected static (string Word, string Data) Split(string line) =>
        line.Split(' ', 2) is [var word, var data]
            ? (word.ToUpperInvariant(), data.Trim())
            : (line.ToUpperInvariant(), "");

    /// <summary>A command's number, or NaN.</summary>
    protected static double Number(string data) =>
        double.TryParse(data, System.Globalization.CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
}
