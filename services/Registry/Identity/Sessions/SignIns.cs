using Calibration.Registry.Identity.Credentials;
using Calibration.Registry.Identity.Labs;
using Calibration.Registry.Identity.Members;
using Calibration.Registry.Identity.People;
using FluentValidation;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Npgsql;

namespace Calibration.Registry.Identity.Sessions;

internal sealed class SignInValidator : AbstractValidator<SignInRequest>
{
    public SignInValidator()
    {
        RuleFor(request => request.Login).Required().When(request => request.IdToken.Length == 0);
        RuleFor(request => request.Password).Required().When(request => request.IdToken.Length == 0);
        RuleFor(request => request.Password)
            .Empty()
            .Because(Texts.Get("fault.password_or_outside"))
            .When(request => request.IdToken.Length > 0);
    }
}

internal sealed class SwitchLabValidator : AbstractValidator<SwitchLabRequest>
{
    public SwitchLabValidator() => RuleFor(request => request.LabId).Required();
}

/// <summary>Sessions. Each is a row, and its tokens are good only while that row is there.</summary>
internal sealed class SignIns(
    NpgsqlDataSource database,
    Journal journal,
    Passwords passwords,
    IdTokens idTokens,
    Standings standings,
    Tokens tokens
)
{
    private const string LabsQuery = $"""
        select lab.data, member.data from registry.mt_doc_lab lab
        join registry.mt_doc_member member on member.tenant_id = lab.id and member.id = $1
        where lab.tenant_id = '{Journal.Institute}' order by lab.id
        """;

    private const string Insert = """
        with swept as (delete from registry.sessions where person = $1 and expiry < $4)
        insert into registry.sessions (person, id, expiry) values ($1, $2, $3)
        """;

    private static readonly TimeSpan Life = TimeSpan.FromHours(12);

    public static void EndAll(UnitOfWork work, string personId, string except = "") =>
        work.Session.QueueSqlCommand("delete from registry.sessions where person = ? and id <> ?", personId, except);

    public async Task<Session> BeginAsync(SignInRequest request, CancellationToken cancellation)
    {
        var (person, hash) =
            request.IdToken.Length > 0
                ? (await idTokens.SignInAsync(request.IdToken), null)
                : await ByPasswordAsync(request, cancellation);
        if (person.Disabled)
        {
            throw Refuse.Unauthenticated("account_disabled");
        }

        var labs = await LabsAsync(person.Id);
        var now = journal.Clock.GetUtcNow();
        var claimed = new Caller
        {
            PersonId = person.Id,
            SessionId = UnitOfWork.NewId("ses"),
            Lab = request.LabId.Length > 0 ? Choose(labs, request.LabId) : labs.FirstOrDefault(),
        };
        await database.RunAsync(
            Insert,
            person.Id,
            claimed.SessionId,
            DateTimeOffset.FromUnixTimeSeconds((now + Life).ToUnixTimeSeconds()),
            now
        );

        // A change of password that ended all sessions while this one's was being checked has missed its row.
        if (hash is not null && !await passwords.StandsAsync(person.Id, hash))
        {
            await EndAsync(claimed);
        }

        return await IssueAsync(claimed, labs);
    }

    public async Task<Session> SwitchAsync(Caller caller, string labId)
    {
        var labs = await LabsAsync(caller.PersonId);
        return await IssueAsync(new(caller) { Lab = Choose(labs, labId) }, labs);
    }

    public async Task<SignOutResponse> EndAsync(Caller caller)
    {
        await database.RunAsync(
            "delete from registry.sessions where person = $1 and id = $2",
            caller.PersonId,
            caller.SessionId
        );
        return new();
    }

    public async Task<Session> DescribeAsync(Caller caller) =>
        Describe(
            await standings.ReadAsync(caller),
            (await LabsAsync(caller.PersonId)).Where(lab => caller.KeyId.Length == 0 || lab.Id == caller.Lab?.Id)
        );

    private static Lab Choose(List<Lab> labs, string id)
    {
        if (labs.Find(lab => lab.Id == id) is not { } chosen)
        {
            throw Refuse.Of(StatusCode.PermissionDenied, "labId", "lab_not_open");
        }

        return chosen;
    }

    private static Session Describe(Standing standing, IEnumerable<Lab> labs) =>
        new()
        {
            ExpireTime = standing.Expiry.ToTimestamp(),
            Caller = standing.Caller,
            Labs = { labs },
            Person = standing.Person.ToMessage(),
        };

    private async Task<(PersonState Person, string? Hash)> ByPasswordAsync(
        SignInRequest request,
        CancellationToken cancellation
    )
    {
        var login = PersonState.LoginOf(request.Login);
        await using var session = journal.Query(Journal.Institute);
        var person = await session.WithLoginAsync(login);
        if (await passwords.SignInAsync(login, person?.Id ?? "", request.Password, cancellation) is not { } hash)
        {
            throw Refuse.Unauthenticated("sign_in_failed");
        }

        return (person!, hash);
    }

    private async Task<Session> IssueAsync(Caller claimed, List<Lab> labs)
    {
        var standing = await standings.ReadAsync(claimed);
        return new(Describe(standing, labs)) { Token = tokens.Issue(standing.Caller, standing.Expiry) };
    }

    private async Task<List<Lab>> LabsAsync(string personId)
    {
        await using var command = database.CreateCommand(LabsQuery).With(MemberState.IdOf(personId));
        await using var row = await command.ExecuteReaderAsync();
        var labs = new List<Lab>();
        while (await row.ReadAsync())
        {
            var (lab, member) = (row.State<LabState>(0)!.Lab, row.State<MemberState>(1)!);
            if (member.HasRoles && !member.HasLapsed(lab, journal.Clock.GetUtcNow()))
            {
                labs.Add(lab);
            }
        }

        return labs;
    }
}
