using Calibration.Contracts.Api;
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

/// <summary>Makes an integration key and its token.</summary>
internal static class CreateKey
{
    private const int UsualDays = 90;
    private const int MostYears = 2;

    /// <param name="member">The one for whom the key is to act.</param>
    public static KeyIssued Decide(CreateKeyRequest request, MemberState member, Lab lab, DateTimeOffset now)
    {
        if (member.Disabled)
        {
            throw Refuse.Precondition("personId", "person_disabled", member.Name);
        }

        var lacking = request.Roles.Except(member.HasLapsed(lab, now) ? [] : member.Roles).ToList();
        if (lacking.Count > 0)
        {
            throw Refuse.Precondition("roles", "role_not_held", member.Name, RoleNames.AnyOf(lacking));
        }

        var today = lab.DateAt(now);
        var lastDay = IdentityRules.LastDay(request.ValidUntil, today, "validUntil") ?? today.AddDays(UsualDays);
        if (lastDay > today.AddYears(MostYears))
        {
            throw Refuse.Invalid("validUntil", "key_too_long", today.AddYears(MostYears));
        }

        return new(
            request.Name.Trim(),
            member.PersonId,
            member.Name,
            [.. request.Roles.Distinct().Order()],
            EndOf(lastDay, lab)
        );
    }

    public static async Task<IntegrationKey> RunAsync(UnitOfWork work, Caller caller, CreateKeyRequest request)
    {
        var personId = request.PersonId.Length > 0 ? request.PersonId : caller.PersonId;
        RequireRightOver(personId, caller);
        var member = await work.MemberAsync(personId);
        var key = work.Start<KeyState>(UnitOfWork.NewId("key"));
        key.Append(Decide(request, member.State!, caller.Lab, work.Now));
        return key.State!.ToMessage();
    }

    /// <summary>The token of a key that has just been made, or is asked for again by a repeat; empty if the key has ended.</summary>
    public static async Task<string> TokenAsync(IntegrationKey key, Caller caller, Standings standings, Tokens tokens)
    {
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
            return tokens.Issue(standing.Caller, standing.Expiry);
        }
        catch (RefusalException ended) when (ended.Code == StatusCode.Unauthenticated)
        {
            return "";
        }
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
        var offset = TimeZoneInfo.FindSystemTimeZoneById(lab.TimeZone).GetUtcOffset(midnight);
        return new DateTimeOffset(midnight, offset).ToUniversalTime();
    }
}
