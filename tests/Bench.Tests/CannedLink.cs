using Calibration.Bench.Links;
using Calibration.Bench.Simulators;

namespace Calibration.Bench.Tests;

/// <summary>A link that answers from a function, on the caller's own thread. Silence lets the driver's timeout pass at once.</summary>
internal sealed class CannedLink(Func<byte[], byte[]?> answer) : ILink
{
    private readonly SimulatedClock clock = new();
    private readonly Queue<byte> replies = [];
    private int writes;

    public string Address => "canned";

    public Wire Wire => new(this, clock, TimeSpan.FromSeconds(3));

    /// <summary>A link that answers each line as a transcript does.</summary>
    public static Wire Transcript(params (string Request, string Reply)[] lines) =>
        new CannedLink(request =>
            Array
                .Find(lines, line => line.Request == System.Text.Encoding.Latin1.GetString(request).TrimEnd('\r', '\n'))
                .Reply
                is { } reply
                ? Lines.Bytes(reply)
                : null
        ).Wire;

    /// <summary>A link that answers each frame, given in hexadecimal and without HART's preambles.</summary>
    public static Wire Frames(string preamble, params (string Request, string Reply)[] frames) =>
        new CannedLink(request =>
            Array.Find(frames, frame => Lines.Hex(request).EndsWith(frame.Request, StringComparison.Ordinal)).Reply
                is { } reply
                ? Bytes(preamble + reply)
                : null
        ).Wire;

    public static byte[] Bytes(string hex) => Convert.FromHexString(hex.Replace(" ", "", StringComparison.Ordinal));

    public void Write(byte[] bytes)
    {
        Assert.True(++writes < 5000, "The driver does not give up.");
        Array.ForEach(answer(bytes) ?? [], replies.Enqueue);
    }

    public int Read(byte[] buffer, TimeSpan wait)
    {
        var count = Math.Min(buffer.Length, replies.Count);
        clock.Skip(count == 0 ? wait * 100 : TimeSpan.Zero);
        for (var index = 0; index < count; index++)
        {
            buffer[index] = replies.Dequeue();
        }

        return count;
    }

    public void Open() { }

    public void Close() => replies.Clear();

    public void Dispose() => Close();
}
