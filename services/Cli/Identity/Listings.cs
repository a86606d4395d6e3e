using System.Globalization;
using Calibration.Cli.Reports;
using Calibration.Contracts.V1;
using Calibration.ServiceDefaults.Access;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace Calibration.Cli.Identity;

/// <summary>Labs, people, members and keys as tables. Times are those of this machine's zone, with their offset.</summary>
internal static class Listings
{
    public static Answer Of(Lab lab) => Labs(lab, [lab]);

    public static Answer Of(Person person) => People(person, [person]);

    public static Answer Of(Member member) => Members(member, [member]);

    public static Answer Of(AccessHistory history) =>
        Rows(history, "identity.history", history.Events, (_, each) =>
            [Time(each.Time), each.Actor.Name, each.Type, each.DataJson]
        );

    public static Answer Of(Session session) => new(session, report =>
        {
            var caller = session.Caller;
            string[] values =
            [
                $"{caller.Name} ({session.Person.Login})",
                caller.Lab?.Name ?? "",
                Roles(report, caller.Roles),
                Authorisations(report, caller.Authorisations),
                Time(session.ExpireTime),
                Join(session.Labs.Select(lab => lab.Name)),
            ];
            report.Add(
                report["identity.session"]
                    .Split('|')
                    .Zip(values)
                    .Aggregate(new Table("ll"), (table, row) => table.Row(row.First, row.Second))
            );
        });

    public static Answer Labs(IMessage result, IEnumerable<Lab> labs) =>
        Rows(result, "identity.labs", labs, (report, lab) =>
            [lab.Name, lab.NameEn, lab.TimeZone, lab.Specimen ? report["identity.specimen"] : "", lab.Id]
        );

    public static Answer People(IMessage result, IEnumerable<Person> people) =>
        Rows(result, "identity.people", people, (report, person) =>
            [
                person.Login,
                person.Name,
                person.Email,
                Join([
                    person.InstituteAdministrator ? Roles(report, [Role.InstituteAdministrator]) : "",
                    person.Disabled ? report["identity.disabled"] : "",
                    person.MustChangePassword ? report["identity.temporary"] : "",
                    person.OutsideId.Length > 0 ? report["identity.outside", person.OutsideId] : "",
                ]),
            ]
        );

    public static Answer Members(IMessage result, IEnumerable<Member> members) =>
        Rows(result, "identity.members", members, (report, member) =>
            [
                member.Login,
                member.Name,
                Roles(report, member.Roles),
                member.ValidUntil,
                Authorisations(report, member.Authorisations),
                member.Disabled ? report["identity.disabled"] : "",
            ]
        );

    public static Answer Keys(IMessage result, IEnumerable<IntegrationKey> keys) =>
        Rows(result, "identity.keys", keys, (report, key) =>
            [
                key.Id,
                key.Name,
                key.PersonName,
                Roles(report, key.Roles),
                Time(key.ExpireTime),
                key.RevokeTime is null ? "" : report["identity.revoked", Time(key.RevokeTime), key.RevokeReason],
            ]
        );

    /// <summary>A table, whose headings are one text with bars between them.</summary>
    public static Answer Rows<T>(
        IMessage result,
        string headingKey,
        IEnumerable<T> items,
        Func<Report, T, string[]> cells
    ) => new(result, report =>
        {
            var headings = report[headingKey].Split('|');
            report.Add(
                items.Aggregate(new Table(new('l', headings.Length)).Row(headings), (table, item) =>
                    table.Row(cells(report, item))
                )
            );
        });

    private static string Roles(Report report, IEnumerable<Role> roles) =>
        Join(roles.Select(role => report[RoleNames.Of(role)]));

    private static string Authorisations(Report report, IEnumerable<Authorisation> all) =>
        string.Join(
            "; ",
            all.GroupBy(authorisation => authorisation.ValidUntil)
                .Select(same =>
                    report["identity.until", Join(same.Select(authorisation => authorisation.Procedure)), same.Key]
                )
        );

    private static string Time(Timestamp time) =>
        time.ToDateTimeOffset().ToLocalTime().ToString("yyyy-MM-dd HH:mm:sszzz", CultureInfo.InvariantCulture);

    private static string Join(IEnumerable<string> parts) => string.Join(", ", parts.Where(part => part.Length > 0));
}
