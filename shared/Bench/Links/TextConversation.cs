namespace Calibration.Bench.Links;

/// <summary>A conversation in lines of text. The first marker is the query for the instrument's identity.</summary>
internal sealed class TextConversation
{
    private readonly Conversation conversation;
    private readonly string terminator;
    private readonly HashSet<string> sent = [];
    private string? identity;

    public TextConversation(
        Wire wire,
        string usualTerminator,
        (string Query, Func<string, bool> IsReply) first,
        (string Query, Func<string, bool> IsReply) second
    )
    {
        terminator = wire.Terminator ?? usualTerminator;
        conversation = new(
            wire,
            Lines.Next,
            line => Lines.Text([.. line.AsSpan().TrimEnd("\r\n"u8)]),
            MarkerOf(first),
            MarkerOf(second)
        )
        {
            Ignore = line => MayEcho && sent.Contains(Lines.Text(line)),
            Identified = CheckIdentity,
        };

        Marker MarkerOf((string Query, Func<string, bool> IsReply) marker) =>
            new(() => Encode(marker.Query), line => marker.IsReply(Lines.Text(line)));
    }

    public string Address => conversation.Address;

    public int Interruptions => conversation.Interruptions;

    /// <summary>How many leading characters of a reply are status, and no part of the identity.</summary>
    public int FlagLength { get; init; }

    /// <summary>Some serial ports echo. False for an instrument whose reply can be, letter for letter, a command.</summary>
    public bool MayEcho { get; init; } = true;

    public void Tell(string command) => conversation.Tell(Encode(command));

    public T Ask<T>(string query, Func<string, T> read, TimeSpan longer = default, bool repeatable = true) =>
        conversation.Ask(() => Encode(query), line => read(Lines.Text(line)), longer, repeatable);

    public (string First, string Second) Greet()
    {
        var (first, second) = conversation.Greet();
        return (Lines.Text(first), Lines.Text(second));
    }

    private void CheckIdentity(byte[] line)
    {
        var now = Lines.Text(line)[FlagLength..];
        if ((identity ??= now) != now)
        {
            throw new BenchException(Fault.Instrument, "link.swapped", Address, identity, now);
        }
    }

    private byte[] Encode(string command)
    {
        sent.Add(Lines.Text(Lines.Bytes(command)));
        return Lines.Bytes(command + terminator);
    }
}
