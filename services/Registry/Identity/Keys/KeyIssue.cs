using Calibration.Contracts.Api;
using Calibration.Registry.Identity;
using Calibration.Registry.Identity.Members;
using Calibration.Registry.Identity.Sessions;
using FluentValidation;
using Grpc.Core;

namespace Calibration.Registry.Identity.Keys;

internal sealed class CreateKeyValidator : AbstractValidator<CreateKeyRequest>
{
    public CreateKeyValidator()
    {
        RuleFor(request => request.Name).Required().PrintedName();
        RuleFor(request => request.Roles).Required();
        RuleForEach(request => request.Roles).LabRole();
        RuleFor(request => request.ValidUntil).Date();
    }
}

/// <summary>Makes a key and its token.</summary>
internal sealed class KeyIssue(Journal journal, Standings standings, Tokens tokens)
{
    private const int UsualDays = 90;
    private const int MostYears = 2;

    public async Task<CreateKeyResponse> CreateAsync(CreateKeyRequest request, ServerCallContext call)
    {
        var caller = call.InPerson();
        var key = await journal.AdministerLabAsync(call, request, work => DecideAsync(work, caller, request));

        // The history shows a request's id and content, so anyone who reads it could send a repeat.
        if (key.CreatedBy.Id != caller.PersonId)
        {
            throw Refuse.Exists("requestId", "request_of_another");
        }

        RequireRightOver(key.PersonId, caller);
        try
        {
            var standing = await standings.ReadAsync(
                new()
                {
                    PersonId = key.PersonId,
                    Lab = caller.Lab,
                    KeyId = key.Id,
                }
            );
            return new() { Key = key, Token = tokens.Issue(standing.Caller, standing.Expiry) };
        }
        catch (Refusal ended) when (ended.Code == StatusCode.Unauthenticated)
        {
            return new() { Key = key };
        }
    }

    private static async Task<IntegrationKey> DecideAsync(UnitOfWork work, Caller caller, CreateKeyRequest request)
    {
        var personId = request.PersonId.Length > 0 ? request.PersonId : caller.PersonId;
        RequireRightOver(personId, caller);
        var member = (await work.MemberAsync(personId)).State!;
        if (member.Disabled)
        {
            throw Refuse.Precondition("personId", "person_disabled", member.Name);
        }

        if (
            request.Roles.Except(member.HasLapsed(caller.Lab, work.Now) ? [] : member.Roles).ToList() is [_, ..] lacking
        )
        {
            throw Refuse.Precondition("roles", "role_not_held", member.Name, RoleNames.AnyOf(lacking));
        }

        var today = caller.Lab.DateAt(work.Now);
        var last =
            request.ValidUntil.Length > 0
                ? RoleChanges.LastDay(request.ValidUntil, today, "validUntil")
                : today.AddDays(UsualDays);
        if (last > today.AddYears(MostYears))
        {
            throw Refuse.Invalid("validUntil", "key_too_long", today.AddYears(MostYears));
        }

        var key = work.Start<KeyState>(UnitOfWork.NewId("key"));
        key.Append(
            new KeyIssued(
                request.Name.Trim(),
                personId,
                member.Name,
                [.. request.Roles.Distinct().Order()],
                EndOf(last, caller.Lab)
            )
        );
        return key.State!.ToMessage();
    }

    private static void RequireRightOver(string personId, Caller caller)
    {
        if (personId != caller.PersonId && !caller.Roles.Contains(Role.Administrator))
        {
            throw Refuse.Denied("key_for_another");
        }
    }

    private static DateTimeOffset EndOf(DateOnly day, Lab lab)
    {
        var midnight = day.AddDays(1).ToDateTime(TimeOnly.MinValue);
        return new DateTimeOffset(
            midnight,
            TimeZoneInfo.FindSystemTimeZoneById(lab.TimeZone).GetUtcOffset(midnight)
        ).ToUniversalTime();
    }
}
