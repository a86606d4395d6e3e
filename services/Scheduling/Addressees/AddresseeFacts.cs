using System.Security.Cryptography;
using System.Text;
using Calibration.Contracts.Evaluating;
using Calibration.Scheduling.Dues;
using Calibration.Scheduling.Reminders;
using Marten;
using Marten.Linq.MatchesSql;

namespace Calibration.Scheduling.Addressees;

internal sealed class AddresseeFacts : IFactHandler<CustomerChanged>, IFactHandler<MemberDescribed>
{
    public async Task HandleAsync(CustomerChanged fact, UnitOfWork work)
    {
        var details = fact.Customer.Details;
        var email = details.Contacts.FirstOrDefault(contact => contact.Email.Length > 0)?.Email ?? "";
        if (await NoteAsync(work, fact.Customer.Id, new(fact.Origin.StreamVersion, details.Name, email)) is not null)
        {
            work.AskForSweep();
        }
    }

    public async Task HandleAsync(MemberDescribed fact, UnitOfWork work)
    {
        var member = fact.Member;
        if (
            await NoteAsync(work, member.PersonId, new(fact.Origin.StreamVersion, member.Name, member.Email))
            is not { } stream
        )
        {
            return;
        }

        // One that was revoked is no longer in the fact, and must leave the list.
        var prefix = member.PersonId + "_";
        var listed = await work
            .Session.Dues(DueKind.Authorisation, "", "")
            .Where(row => row.MatchesSql("starts_with(d.id, ?)", prefix))
            .ToListAsync();
        var procedures = member
            .Authorisations.Select(authorisation => authorisation.Procedure)
            .Union(listed.Select(row => row.Procedure));
        await work.ScheduleAsync(stream, [.. procedures.Select(procedure => Authorisation(member, procedure))]);
    }

    /// <summary>Null if a later fact has been here already.</summary>
    private static async Task<Loaded<Addressee>?> NoteAsync(UnitOfWork work, string id, AddresseeNoted noted)
    {
        var stream = await work.LoadAsync<Addressee>(id);
        if (noted.SourceVersion <= stream.State?.SourceVersion)
        {
            return null;
        }

        stream.Append(noted);
        return stream;
    }

    // A lab's own ids may differ only in punctuation, or be in Chinese.
    private static string KeyOf(string procedure) =>
        Procedures.Find(procedure) is null
            ? Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(procedure)), 0, 8)
            : string.Concat(procedure.Where(char.IsAsciiLetterOrDigit));

    private static DueItem Authorisation(Member member, string procedure)
    {
        var until = member is { Disabled: false, Roles.Count: > 0 }
            ? member.Authorisations.FirstOrDefault(authorisation => authorisation.Procedure == procedure)?.ValidUntil
            : null;
        return new()
        {
            Id = $"{member.PersonId}_{KeyOf(procedure)}",
            Kind = DueKind.Authorisation,
            State = string.IsNullOrEmpty(until) ? DueState.NotScheduled : DueState.Due,
            DueDate = until ?? "",
            SubjectId = member.PersonId,
            Name = member.Name,
            Procedure = procedure,
        };
    }
}
