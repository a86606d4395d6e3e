using Calibration.Contracts.Api;
using Google.Protobuf;
using Grpc.Core;
using Marten;

namespace Calibration.Registry.Entries;

/// <summary>What all kinds of entry share.</summary>
internal static class Register
{
    /// <summary>A name or a serial as it is compared.</summary>
    public static string Key(string text) => Search.Text(text);

    /// <summary>Taken before looking for a duplicate among the lab's entries, and before the standards' own lock.</summary>
    public static Task LockRegisterAsync(this UnitOfWork work) => work.LockAsync("register");

    public static DateOnly Today(this ServerCallContext call, Journal journal) =>
        call.Caller().Lab.DateAt(journal.Clock.GetUtcNow());

    public static DateOnly? Day(this string date) => CivilDates.Parse(date);

    public static string Or(this string text, string otherwise) => string.IsNullOrWhiteSpace(text) ? otherwise : text;

    /// <summary>Whether two messages without maps are the same. Their own Equals takes an absent number for zero.</summary>
    public static bool Says(this IMessage message, IMessage? other) => message.ToByteString() == other?.ToByteString();

    /// <summary>The stream that a request's field names.</summary>
    public static async Task<Loaded<TState>> RequireAsync<TState>(
        this UnitOfWork work,
        string id,
        string field,
        long? expectedVersion = null
    )
        where TState : class, IState<TState>
    {
        var stream = await work.LoadAsync<TState>(id);
        stream.State.OrThrow(() => NotFound(field, id));
        RequireVersion(stream.Version, expectedVersion);
        return stream;
    }

    public static async Task<TState> RequireAsync<TState>(this IQuerySession session, string id, string field)
        where TState : class => (await session.LoadAsync<TState>(id)).OrThrow(() => NotFound(field, id));

    public static void RequireVersion(long version, long? expected)
    {
        if (expected is not null && expected != version)
        {
            throw Refuse.Aborted("expectedVersion", "entry_changed", version);
        }
    }

    /// <summary>The value, which must be there.</summary>
    public static T OrThrow<T>(this T? value, Func<RefusalException> refusal)
        where T : class
    {
        if (value is null)
        {
            throw refusal();
        }

        return value;
    }

    public static void ThrowIfAny(this RefusalException? objection)
    {
        if (objection is not null)
        {
            throw objection;
        }
    }

    public static RefusalException NotFound(string field, string id) => Refuse.NotFound(field, "not_registered", id);

    /// <summary>Refuses a date of something that has happened, if it lies ahead.</summary>
    public static void RefuseFuture(string date, string field, DateOnly today)
    {
        if (date.Day() > today)
        {
            throw Refuse.Invalid(field, "date_in_future", today);
        }
    }
}
