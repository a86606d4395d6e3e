using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Calibration.Registry.Identity.People;
using Grpc.Core;
using Npgsql;

namespace Calibration.Registry.Identity.Credentials;

/// <summary>
/// Hashes and checks passwords. Sign-ins, which anyone can send, have their own lane and their own count of guesses, so that a
/// stranger cannot keep someone who is signed in from signing.
/// </summary>
internal sealed class Passwords(NpgsqlDataSource database, KeyRing keys, ServiceSettings settings) : IDisposable
{
    // The row stays locked until the guess is judged, so replicas together hear no more guesses than one would.
    private const string TakeTurn = """
        insert into registry.guesses as guess (subject, failures, last_failure) values ($1, 0, $2)
        on conflict (subject) do update set failures = guess.failures returning failures, last_failure
        """;

    private const string Sweep = """
        delete from registry.guesses
        where subject in (select subject from registry.guesses where last_failure < $1 for update skip locked)
        """;

    private const string Upsert = """
        insert into registry.passwords (person, hash) values (?, ?) on conflict (person) do update set hash = excluded.hash
        """;

    private readonly HashLane strangers = new();
    private readonly HashLane signedIn = new();

    private readonly int iterations = settings.Option("TEST_PASSWORD_ITERATIONS") is { } few
        ? int.Parse(few, CultureInfo.InvariantCulture)
        : PasswordHash.StandardIterations;

    /// <summary>Keeps a person's hash with the change, or removes it.</summary>
    public static void Store(UnitOfWork work, string personId, string? hash)
    {
        if (hash is null)
        {
            work.Session.QueueSqlCommand("delete from registry.passwords where person = ?", personId);
        }
        else
        {
            work.Session.QueueSqlCommand(Upsert, personId, hash);
        }
    }

    public static async Task<string?> StoredAsync(UnitOfWork work, string personId) =>
        (
            await work.Session.QueryAsync<string>("select hash from registry.passwords where person = ?", personId)
        ).SingleOrDefault();

    public static RefusalException Wrong(string field) =>
        Refuse.Of(StatusCode.PermissionDenied, field, "credential_wrong");

    /// <summary>The hash of a new password, which must be more than the login with a few characters added.</summary>
    public Task<string> HashAsync(string password, string login, string field)
    {
        var name = PersonState.LoginOf(login);
        if (name.Length >= 3 && Search.Text(password).Replace(name, "", StringComparison.Ordinal).Length < 8)
        {
            throw Refuse.Invalid(field, "password_is_login");
        }

        return signedIn.RunAsync(() => Task.FromResult(PasswordHash.Of(password, iterations).Format()));
    }

    /// <summary>The stored hash, if the password is right. A login that nobody has takes as long, and is throttled alike.</summary>
    public Task<string?> SignInAsync(string login, string personId, string password, CancellationToken cancellation) =>
        strangers.RunAsync(() => JudgeAsync(SubjectOf(login), personId, password), cancellation);

    /// <summary>The stored hash of someone who is signed in.</summary>
    /// <exception cref="RefusalException">The password in that field is wrong.</exception>
    public async Task<string> ConfirmAsync(PersonState person, string password, string field)
    {
        if (await signedIn.RunAsync(() => JudgeAsync(person.Id, person.Id, password)) is not { } hash)
        {
            throw Wrong(field);
        }

        return hash;
    }

    /// <summary>Whether a hash is still the person's, once a change that is under way has ended.</summary>
    public async Task<bool> StandsAsync(string personId, string hash) =>
        await database.RunAsync("select hash from registry.passwords where person = $1 for share", personId) as string
        == hash;

    public void ForgetGuesses(UnitOfWork work, PersonState person) =>
        work.Session.QueueSqlCommand(
            "delete from registry.guesses where subject in (?, ?)",
            SubjectOf(person.Login),
            person.Id
        );

    public void Dispose()
    {
        strangers.Dispose();
        signedIn.Dispose();
    }

    private static async Task<Guesses> TakeTurnAsync(NpgsqlConnection connection, string subject, DateTimeOffset now)
    {
        await using var command = new NpgsqlCommand(TakeTurn, connection).With(subject, now);
        await using var row = await command.ExecuteReaderAsync();
        await row.ReadAsync();
        return new(row.GetInt32(0), row.GetFieldValue<DateTimeOffset>(1));
    }

    // People type their password into the login box, so what was typed is not kept.
    private string SubjectOf(string login) =>
        Convert.ToHexStringLower(
            HMACSHA256.HashData(keys.Derive(keys.Numbers[0], "guesses")!, Encoding.UTF8.GetBytes(login))
        );

    private async Task<string?> JudgeAsync(string subject, string personId, string password)
    {
        await using var connection = await database.OpenConnectionAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        var now = settings.Clock.GetUtcNow();
        var guesses = await TakeTurnAsync(connection, subject, now);
        if (now < guesses.NextTry)
        {
            throw Refuse.Of(
                StatusCode.ResourceExhausted,
                "",
                "too_many_guesses",
                Math.Ceiling((guesses.NextTry - now).TotalSeconds)
            );
        }

        var stored =
            await connection.RunAsync("select hash from registry.passwords where person = $1", personId) as string;
        var hash = stored is null ? PasswordHash.Decoy(iterations) : PasswordHash.Parse(stored);
        if (!hash.Matches(password))
        {
            await connection.RunAsync(
                "update registry.guesses set failures = $2, last_failure = $3 where subject = $1",
                subject,
                guesses.Failed(now).Failures,
                now
            );
            await connection.RunAsync(Sweep, now - Guesses.Memory);
            await transaction.CommitAsync();
            return null;
        }

        await connection.RunAsync("delete from registry.guesses where subject = $1", subject);
        if (hash.Iterations < iterations)
        {
            var stronger = PasswordHash.Of(password, iterations).Format();
            stored =
                await connection.RunAsync(
                    "update registry.passwords set hash = $3 where person = $1 and hash = $2 returning hash",
                    personId,
                    stored!,
                    stronger
                ) as string
                ?? stored;
        }

        await transaction.CommitAsync();
        return stored;
    }
}
